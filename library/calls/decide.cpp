#include "ltlrace/decide.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iterator>

#include "benchmarks/suite/suite.h"
#include "engine/formats/format.h"
#include "engine/syntax/print.h"
#include "library/calls/common.h"
#include "library/calls/decision.h"
#include "portfolio/process/cores.h"
#include "portfolio/race/certify.h"
#include "portfolio/race/optimize.h"
#include "portfolio/race/outside_inputs.h"
#include "portfolio/race/run.h"
#include "portfolio/race/shortest.h"
#include "portfolio/race/unsat_core.h"

namespace ltlrace::library {
namespace {

using portfolio::RaceConfig;
using portfolio::Status;

constexpr v1::Seconds least_certificate_time{60};
constexpr v1::Seconds least_vacuity_time{3};

RaceConfig race_config_of(const v1::DecideOptions& options, const v1::Control& control) {
  RaceConfig config = portfolio::parse_race_config(
      options.config, options.suite.empty() ? portfolio::Definitions()
                                            : benchmarks::load_suite(options.suite).defined);
  const std::string& wanted = options.backend;
  if (wanted != name(Backend::Z3) && wanted != name(Backend::Cvc5)) {
    if (!wanted.empty())
      warn(control, fmt::format("-B {} is ignored: the back ends are z3 and cvc5", wanted));
    return config;
  }
  const Backend backend = wanted == name(Backend::Z3) ? Backend::Z3 : Backend::Cvc5;
  if (config.is_default) {
    config.move_to(backend);
    return config;
  }
  for (const portfolio::Member& member : config.members) {
    const auto* own = std::get_if<Config>(&member.solver);
    if (own != nullptr && own->backend == backend) continue;
    throw InputError(fmt::format("-B {} contradicts --config {}", wanted, config.name));
  }
  return config;
}

portfolio::Query query_of(std::string_view text, const ReadOptions& reading,
                          const v1::DecideOptions& options, bool validity) {
  using portfolio::WitnessFormat;
  const bool planning = format_of(text, reading).name == "pddl";
  if (validity && options.core)
    throw InputError("--core explains why a conjunction is UNSAT, so it cannot go with --validity");
  if (options.optimize && !planning) throw InputError("--optimize is for problems in PDDL");
  if (options.optimize && options.shortest)
    throw InputError("--optimize and --shortest ask for different plans: give one of them");
  return {.text = text,
          .parse = reading,
          .bound = options.bound,
          .negate = validity,
          .witness = options.model == v1::ModelForm::None   ? WitnessFormat::None
                     : options.model == v1::ModelForm::Text ? WitnessFormat::Table
                                                            : WitnessFormat::Json,
          .plan = planning};
}

/// The race for the verdict, and the further races that the options ask for.
class Deciding {
 public:
  Deciding(const RaceConfig& config, const portfolio::Query& query,
           const v1::DecideOptions& options, const v1::Control& control)
      : options_(options),
        control_(control),
        config_(config),
        own_(config.without_outside_solvers()),
        query_(query),
        setup_(setup_within(options.time_limit, options.memory_limit)),
        claim_(valid_count(options.cores, "--cores").value_or(0)) {
    setup_.defer_model = true;
    setup_.cores = claim_.cores();
    setup_.stop = &interrupt_.stop();
    decision_.config = config.name;
    decision_.planning = query.plan;
    decision_.statistics.setup = config.setup();
    if (query.parse.default_sort)
      decision_.default_sort = to_default_sort(*query.parse.default_sort);
  }

  v1::Decision run() {
    find_verdict();
    if (options_.certificate && is(Status::Unsat)) find_certificate();
    if (options_.core && is(Status::Unsat)) find_core();
    if (options_.shortest && is(Status::Sat) && result_.reply.length) find_shortest();
    if (options_.optimize && is(Status::Sat)) find_best_plan();
    if (query_.negate && query_.parse.property && is(Status::Unsat)) look_for_vacuity();
    describe(result_, decision_);
    if (is(Status::Sat) && (result_.model || !result_.reply.witness.empty()))
      decision_.model = v1::Witness{decision_.size.value_or(0)};
    if (options_.on_verdict) options_.on_verdict(decision_);
    if (decision_.model) read_model(*decision_.model);
    if (!decision_.model_failure.empty() || options_.on_model_text) decision_.model.reset();
    decision_.interrupted = interrupt_.stop().requested();
    return std::move(decision_);
  }

 private:
  bool is(Status status) const { return result_.reply.status == status; }

  void find_verdict() {
    announce(control_, {"solving"});
    std::optional<Verdict> expected;
    std::function on_parsed = [&](const portfolio::FormulaInfo& info) {
      warn(control_, info.warnings);
      decision_.default_sort = to_default_sort(info.default_sort);
      expected = info.expected;
    };
    portfolio::Query query = query_;
    portfolio::Setup setup = setup_;
    RaceConfig config = config_;
    std::optional<portfolio::OutsideInputs> inputs;
    if (config.has_outside_solver()) {
      result_ = inspect(query, setup);
      if (is(Status::BadInput)) throw InputError(result_.reply.detail);
      if (!result_.reply.info) return;
      std::exchange(on_parsed, nullptr)(*result_.reply.info);
      query.parse.default_sort = result_.reply.info->default_sort;
      admit_outside_solvers(config, query, setup, inputs);
    }
    result_ = portfolio::run(config, query, setup, on_parsed);
    if (is(Status::BadInput)) throw InputError(result_.reply.detail);
    warn_of_faults();
    if (expected && is_verdict(result_.reply.status) && !query.negate &&
        is(Status::Sat) != (expected == Verdict::Sat))
      warn(control_,
           fmt::format("the answer contradicts the verdict that {} expects", query.parse.name));
  }

  /// Gives the outside solvers their inputs, and leaves out those that cannot take the question.
  void admit_outside_solvers(RaceConfig& config, const portfolio::Query& query,
                             portfolio::Setup& setup,
                             std::optional<portfolio::OutsideInputs>& inputs) const {
    std::vector<std::string> exclusions;
    std::erase_if(config.members, [&](const portfolio::Member& member) {
      if (member.outside() == nullptr || (!options_.shortest && !query.bound)) return false;
      exclusions.push_back(member.name() +
                           " is an outside solver, which takes no -k or --shortest");
      return true;
    });
    const Format& format = format_of(query.text, query.parse);
    const bool inverts = inverts_verdict(format, query.text);
    inputs.emplace(
        portfolio::SolverInput{.text = query.text,
                               .extension = std::filesystem::path(query.parse.name).extension(),
                               .inverts_verdict = inverts},
        std::string(inverts == format.inverts_verdict ? format.name : ""));
    std::ranges::move(inputs->prepare(query, config.members, setup),
                      std::back_inserter(exclusions));
    if (config.members.empty()) throw InputError(exclusions.front());
    warn(control_, exclusions);
  }

  /// A member's fault is worth a line even when another member has answered.
  void warn_of_faults() const {
    for (const portfolio::MemberResult& member : result_.members) {
      const Status status = member.reply.status;
      if ((status != Status::Error && status != Status::Wrong) || result_.members.size() == 1)
        continue;
      warn(control_, fmt::format("{} dropped out: {}", member.name, member.reply.detail));
    }
  }

  /// The search has what is left of the time limit, or else a limit of its own.
  void find_certificate() {
    announce(control_, {"certifying"});
    portfolio::Setup setup = setup_;
    const v1::Seconds spent = result_.usage.wall;
    setup.limits.time = setup.limits.time ? *setup.limits.time - spent
                                          : std::max(least_certificate_time, 10 * spent);
    portfolio::Certification found = certify(result_.reply, own_, query_, setup);
    if (is(Status::Unsat))
      decision_.certificate = {std::move(found.script), std::move(found.detail), found.time};
  }

  void find_core() {
    announce(control_, {"minimising"});
    const Problem problem = read_input(query_.text, query_.parse).problem;
    portfolio::CoreSearch search(own_, query_, setup_, result_.usage.wall);
    const portfolio::Core core = search.run(problem.conjuncts.size());
    if (search.conflict()) {
      result_.reply = *search.conflict();
      return;
    }
    for (const std::size_t position : core.conjuncts) {
      const Conjunct& conjunct = problem.conjuncts[position];
      const bool needed = !std::ranges::binary_search(core.undecided, position);
      decision_.core.push_back(
          {conjunct.name, print(conjunct.formula), conjunct.line, conjunct.column, needed});
    }
  }

  void find_shortest() {
    announce(control_, {"shortening"});
    const portfolio::LengthBound bound = shorten(result_, own_, query_, setup_);
    if (is(Status::Sat))
      decision_.shortest = {bound.least == result_.reply.length, bound.obstacle, bound.least};
  }

  void find_best_plan() {
    announce(control_, {"optimising"});
    const portfolio::Optimality best = optimize(result_, own_, query_, setup_);
    if (is(Status::Sat)) decision_.optimal = {best.proved, best.detail};
  }

  /// Every property is valid of a file without a model. To find out may take about as long again.
  void look_for_vacuity() {
    portfolio::Setup setup = setup_;
    const v1::Seconds spent = result_.usage.wall;
    const v1::Seconds wanted = std::max(least_vacuity_time, 2 * spent);
    setup.limits.time = setup.limits.time ? std::min(*setup.limits.time - spent, wanted) : wanted;
    if (*setup.limits.time <= v1::Seconds()) return;
    portfolio::Query query = {.text = query_.text, .parse = query_.parse};
    query.parse.property = "True";
    const portfolio::Result found =
        portfolio::run(portfolio::parse_race_config("portfolio"), query, setup);
    decision_.vacuous = found.reply.status == Status::Unsat;
    if (!decision_.vacuous) return;
    warn(control_, fmt::format("note: {} has no model, so every property is vacuously valid",
                               query.parse.name));
  }

  /// The winner writes it only now, as it is read.
  void read_model(v1::Witness& model) {
    std::string& text = options_.model == v1::ModelForm::Text ? model.text : model.json;
    const auto take = [&](std::string_view block) {
      if (options_.on_model_text)
        return block.empty() || options_.on_model_text(std::string(block));
      text += block;
      return true;
    };
    take(result_.reply.witness);
    if (result_.model) decision_.model_failure = result_.model->read(take, setup_.stop);
  }

  const v1::DecideOptions& options_;
  const v1::Control& control_;
  const RaceConfig& config_;
  /// For the questions that only our own strategies take.
  const RaceConfig own_;
  const portfolio::Query& query_;
  portfolio::Setup setup_;
  const portfolio::CoreClaim claim_;
  const portfolio::Interrupt interrupt_;
  portfolio::Result result_;
  v1::Decision decision_;
};

v1::Decision decide_source(const v1::Source& source, bool validity,
                           const v1::DecideOptions& options, const v1::Control& control) {
  const RaceConfig config = race_config_of(options, control);
  const WorkerReading reading(source);
  const portfolio::Query query = query_of(source.text(), reading.options(), options, validity);
  v1::Decision decision = Deciding(config, query, options, control).run();
  if (!decision.model || options.model != v1::ModelForm::Values) return decision;
  try {
    add_values(query, *decision.model);
  } catch (const InputError& error) {
    decision.model.reset();
    decision.model_failure = error.what();
  }
  return decision;
}

}  // namespace
}  // namespace ltlrace::library

namespace ltlrace::v1 {

Decision decide(const Source& source, const DecideOptions& options, const Control& control) {
  return library::decide_source(source, false, options, control);
}

Verification verify(const Source& source, const std::optional<std::string>& property,
                    const DecideOptions& options, const Control& control) {
  ParseOptions reading = source.options();
  if (property && reading.property) throw InputError("there are two properties: give one");
  if (property) reading.property = property;
  Decision search = library::decide_source(source.with(std::move(reading)), true, options, control);
  const Validity validity = search.verdict == Verdict::Unsat ? Validity::Valid
                            : search.verdict == Verdict::Sat ? Validity::NotValid
                                                             : Validity::Unknown;
  return {validity, std::move(search)};
}

}  // namespace ltlrace::v1
