// Each question asks whether some of the requirements have a model that meets a goal. A model that
// one question gives is tried on the others first. Since any race may never end, the open questions
// get a short time each, and then four times as much, until the limit.
#include "library/questions/requirements/requirements.h"

#include <algorithm>
#include <numeric>

#include "engine/formats/assemble.h"
#include "engine/formats/witness/format.h"
#include "engine/syntax/print.h"
#include "engine/witness/check.h"
#include "library/questions/requirements/specification.h"
#include "portfolio/race/run.h"
#include "portfolio/race/unsat_core.h"
#include "support/error.h"

namespace ltlrace::requirements {
namespace {

using portfolio::Clock;
using portfolio::Seconds;
using portfolio::Status;
using Positions = std::vector<std::size_t>;

constexpr Seconds least_race{0.005};
constexpr Seconds least_first_limit{1};
/// The causes of flaws get this long, or as long as the flaws took.
constexpr Seconds least_time_for_causes{5};
constexpr std::uint64_t longest_shared_model = 100'000;

/// Whether the requirements have a model that meets the goal. If not, the flaw is present.
struct Question {
  Flaw* flaw = nullptr;
  Term goal;
  /// A requirement that is left out.
  std::optional<std::size_t> without = {};
  /// Where its model goes.
  std::optional<Trace>* trace = nullptr;
};

class Analysis {
 public:
  Analysis(Specification& specification, portfolio::Setup setup, Clock::time_point deadline,
           std::optional<TraceFormat> traces)
      : spec_(specification),
        problem_(specification.input.problem),
        store_(*problem_.store),
        setup_(std::move(setup)),
        deadline_(deadline),
        traces_(traces),
        all_(specification.requirements.size()) {
    std::iota(all_.begin(), all_.end(), 0);
    setup_.defer_model = false;
    problem_.expected.reset();
    report_.warnings = problem_.warnings;
    report_.has_assumptions = !spec_.assumptions.empty();
    for (const Requirement& requirement : spec_.requirements)
      report_.requirements.push_back({requirement.name, requirement.text});
    for (const auto& activity : spec_.activities) report_.activities.push_back({activity.first});
  }

  Report run() {
    const Clock::time_point start = Clock::now();
    const portfolio::Reply reply = race(all_, {}, time_left(), true);
    const Verdict verdict = verdict_of(reply);
    if (verdict != Verdict::Unknown) report_.consistent = verdict == Verdict::Sat;
    first_limit_ = std::max<Seconds>(least_first_limit, 4 * (Clock::now() - start));
    if (verdict == Verdict::Unsat) find_conflict();
    if (verdict == Verdict::Sat) {
      list_questions();
      share(reply);
      answer_questions();
      find_longest_model();
      const Seconds wanted = std::max<Seconds>(least_time_for_causes, Clock::now() - start);
      deadline_ = std::min(deadline_, Clock::now() + std::chrono::ceil<Clock::duration>(wanted));
      find_causes();
    }
    return std::move(report_);
  }

 private:
  Seconds time_left() const { return deadline_ - Clock::now(); }
  bool is_over() const {
    return time_left() < least_race || (setup_.stop != nullptr && setup_.stop->requested());
  }

  /// Runs `work` on the problem while that has another formula, and shows its helpers.
  template <class Work>
  auto with_formula(Term formula, const Work& work) {
    std::set<Symbol> helpers = std::exchange(problem_.helpers, {});
    std::vector<Conjunct> conjuncts = std::exchange(problem_.conjuncts, {{formula, 1, 1}});
    std::swap(problem_.formula, formula);
    auto result = work();
    problem_.formula = formula;
    problem_.conjuncts = std::move(conjuncts);
    problem_.helpers = std::move(helpers);
    return result;
  }

  portfolio::Reply race(const Positions& kept, Term goal, Seconds limit, bool wants_model) {
    if (is_over()) return {Status::Timeout, time_left() < least_race ? "timeout" : "cancelled"};
    std::vector<Term> parts = spec_.assumptions;
    for (const std::size_t i : kept) parts.push_back(spec_.requirements[i].formula);
    if (goal) parts.push_back(goal);
    const std::string text = with_formula(conjoin(store_, parts), [&] { return print(problem_); });
    portfolio::Query query{.text = text,
                           .parse = {.default_sort = problem_.default_sort,
                                     .flexible = problem_.flexible,
                                     .from = "ltlfmt"}};
    if (wants_model) query.witness = portfolio::WitnessFormat::Json;
    setup_.limits.time = std::max(std::min(limit, time_left()), Seconds(0.001));
    return portfolio::run(config_, query, setup_).reply;
  }

  /// A model that the evaluator could not confirm settles nothing.
  Verdict verdict_of(const portfolio::Reply& reply) {
    if (reply.status == Status::Unsat) return Verdict::Unsat;
    if (reply.status == Status::Sat && reply.witness_checked) return Verdict::Sat;
    if (!has_causes_only_) report_.obstacle = reply.detail;
    return Verdict::Unknown;
  }

  Term longer_than(std::size_t states) const {
    Term formula = store_.boolean(true);
    while (states-- > 0) formula = store_.make(Kind::Tomorrow, {formula});
    return formula;
  }

  void list_questions() {
    questions_.push_back({&report_.only_short, longer_than(trivial_length)});
    for (const std::size_t i : all_) {
      RequirementReport& own = report_.requirements[i];
      const Term triggered = spec_.requirements[i].triggered;
      if (!triggered) own.vacuous.present = false;
      questions_.push_back(
          {&own.vacuous, triggered ? triggered : store_.boolean(true), {}, &own.trace});
    }
    for (std::size_t i = 0; i < spec_.activities.size(); ++i) {
      questions_.push_back({&report_.activities[i].dead,
                            store_.make(Kind::Eventually, {spec_.activities[i].second})});
    }
    for (const std::size_t i : all_)
      questions_.push_back(
          {&report_.requirements[i].redundant, spec_.requirements[i].violation, i});
  }

  Positions requirements_of(const Question& question) const {
    Positions kept = all_;
    if (question.without) std::erase(kept, *question.without);
    return kept;
  }

  /// Settles each question whose goal this model of all requirements meets.
  void share(const portfolio::Reply& reply, const Question* asked = nullptr) {
    if (reply.length > longest_shared_model) return;
    const Witness model = with_formula(
        problem_.formula, [&] { return expanded(read_witness(reply.witness, "model", problem_)); });
    const auto meets = [&](Term goal) {
      const auto no_oracle = [](Term) { return std::optional<bool>(); };
      return with_formula(goal, [&] { return check_witness(problem_, model, no_oracle).status; }) ==
             CheckStatus::Accepted;
    };
    std::optional<Trace> trace;
    for (const Question& question : questions_) {
      const bool needs_trace = traces_ && question.trace != nullptr && !*question.trace;
      if (question.without || (question.flaw->present && !needs_trace)) continue;
      if (question.flaw->is_shown() || is_over() || (&question != asked && !meets(question.goal)))
        continue;
      question.flaw->present = false;
      if (!needs_trace) continue;
      if (!trace) trace = write_trace(spec_, model, *traces_);
      *question.trace = trace;
    }
  }

  void answer_questions() {
    // A race that gave up, or crashed, would only do so again.
    std::vector<const Question*> open;
    for (const Question& question : questions_) open.push_back(&question);
    for (Seconds limit = first_limit_; !open.empty(); limit *= 4) {
      for (const Question* question : std::exchange(open, {})) {
        if (question->flaw->present) continue;
        const portfolio::Reply reply =
            race(requirements_of(*question), question->goal, limit, !question->without);
        const Verdict verdict = verdict_of(reply);
        if (reply.status == Status::Timeout && !is_over()) open.push_back(question);
        if (verdict != Verdict::Unknown) question->flaw->present = verdict == Verdict::Unsat;
        if (verdict == Verdict::Sat && !question->without) share(reply, question);
      }
    }
  }

  void find_longest_model() {
    if (!report_.only_short.is_shown()) return;
    std::size_t& most = report_.longest_model = trivial_length;
    while (most > 1 &&
           race(all_, longer_than(most - 1), first_limit_, false).status == Status::Unsat)
      --most;
  }

  /// Some of the candidates that have no model with the goal, given that all together have none.
  portfolio::Core minimise(const Positions& candidates, Term goal, Seconds limit) {
    const auto lift = [&](Positions positions) {
      for (std::size_t& position : positions) position = candidates[position];
      return positions;
    };
    const auto check = [&](const Positions& part) {
      return verdict_of(race(lift(part), goal, std::min(limit, time_left() / 3), false));
    };
    portfolio::Core core =
        portfolio::minimise_core(candidates.size(), check, [this] { return is_over(); });
    // The search takes for granted that no requirement at all has a model.
    if (core.conjuncts.size() == 1 && (goal || report_.has_assumptions)) {
      const Verdict alone = check({});
      if (alone == Verdict::Unsat) return {};
      if (alone == Verdict::Unknown) core.undecided = core.conjuncts;
    }
    return {lift(core.conjuncts), lift(core.undecided)};
  }

  void find_conflict() {
    portfolio::Core core = minimise(all_, {}, first_limit_);
    if (!core.undecided.empty() && !is_over()) core = minimise(core.conjuncts, {}, time_left());
    report_.conflict = std::move(core.conjuncts);
    report_.perhaps_needless = std::move(core.undecided);
  }

  void find_causes() {
    has_causes_only_ = true;
    for (const Question& question : questions_) {
      if (!question.flaw->is_shown() || is_over()) continue;
      portfolio::Core core = minimise(requirements_of(question), question.goal, first_limit_);
      if (core.undecided.empty()) question.flaw->causes = std::move(core.conjuncts);
    }
  }

  Specification& spec_;
  Problem& problem_;
  TermStore& store_;
  portfolio::Setup setup_;
  Clock::time_point deadline_;
  std::optional<TraceFormat> traces_;
  Positions all_;
  portfolio::RaceConfig config_ = portfolio::parse_race_config("portfolio");
  Seconds first_limit_{};
  /// What fails from then on leaves nothing undecided.
  bool has_causes_only_ = false;
  Report report_;
  std::vector<Question> questions_;
};

}  // namespace

Report analyze_requirements(std::string_view bytes, const ReadOptions& options,
                            const portfolio::Setup& setup, std::optional<TraceFormat> traces) {
  const Clock::time_point deadline =
      Clock::now() + std::chrono::ceil<Clock::duration>(setup.limits.time.value());
  Specification specification = read_specification(bytes, options);
  if (traces == TraceFormat::Xes && !specification.write_log)
    throw InputError("XES holds events, so it is for Declare models; a formula's traces are CSV");
  return Analysis(specification, setup, deadline, traces).run();
}

}  // namespace ltlrace::requirements
