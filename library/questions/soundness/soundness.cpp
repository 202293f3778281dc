// The decision procedure runs in a worker, which writes each finding as a line of JSON. What it
// leaves open about single runs goes to the portfolio.
#include "library/questions/soundness/soundness.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "engine/error.h"
#include "engine/formats/witness/format.h"
#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"
#include "engine/syntax/print.h"
#include "library/questions/soundness/decision.h"
#include "library/questions/soundness/explanation.h"
#include "portfolio/process/input_file.h"
#include "portfolio/race/run.h"
#include "portfolio/worker/json_fields.h"
#include "support/error.h"

namespace ltlrace::portfolio::wire {

// The codec finds these by the namespace of their second argument.

void fields(soundness::Counterexample& example, const auto& field) {
  field("kind", example.kind);
  field("transitions", example.transitions);
  field("table", example.table);
  field("model", example.model);
  field("explanation", example.explanation);
}

void fields(soundness::Finding& finding, const auto& field) {
  field("kind", finding.kind);
  field("transitions", finding.transitions);
  field("counterexample", finding.counterexample);
  field("obstacle", finding.obstacle);
}

}  // namespace ltlrace::portfolio::wire

namespace ltlrace::soundness {
namespace {

using portfolio::Clock;
using portfolio::Seconds;
using portfolio::Status;

/// Of the time limit. The rest is for the portfolio.
constexpr double worker_share = 0.75;
/// What one race may take once the verdict is known.
constexpr Seconds longest_further_race{2};

void ask_worker(std::string_view bytes, bool initial_zero, const portfolio::Setup& setup,
                Seconds time, Soundness& soundness) {
  const portfolio::MemoryFile net(bytes);
  const auto budget = portfolio::Budget::create(setup.limits.memory);
  portfolio::Process process(
      {.command = {setup.program, std::string(worker_command), initial_zero ? "zero" : "any"},
       .input = net.path(),
       .time = time,
       .cores = setup.cores,
       .may_fork = false,
       .title = "ltlrace",
       .default_environment = {std::string(portfolio::worker_tunables)}},
      *budget, 0);
  std::string line;
  const auto read = [&](std::string_view block) {
    for (std::size_t end; (end = block.find('\n')) != std::string_view::npos; line.clear()) {
      const auto json = portfolio::wire::Json::parse(line.append(block, 0, end), nullptr, false);
      if (!json.is_object()) return false;
      Finding finding;
      portfolio::wire::decode(json, finding);
      record(soundness, finding);
      block.remove_prefix(end + 1);
    }
    line.append(block);
    return true;
  };
  const portfolio::Termination end =
      process.wait(read, portfolio::Stop(setup.stop), setup.wait_for_cleanup);
  if (soundness.obstacle.empty())
    soundness.obstacle = portfolio::failure_of(end, process.errors(), *budget).detail;
}

/// Asks the portfolio for runs. It cannot show that every state can finish, but can find a
/// deadlock.
class RunQuestions {
 public:
  RunQuestions(std::string_view bytes, const ReadOptions& options, portfolio::Setup setup,
               Clock::time_point deadline, pnml::NetModel& model, Soundness& soundness)
      : query_{.text = bytes, .parse = options, .witness = portfolio::WitnessFormat::Json},
        setup_(std::move(setup)),
        deadline_(deadline),
        model_(model),
        soundness_(soundness),
        game_(model),
        data_(model),
        runner_(model, game_, data_),
        explainer_(model, game_, runner_) {
    query_.parse.partial = true;
    setup_.defer_model = false;
  }

  void run() {
    NetRun found;
    if (!soundness_.can_complete && !has_name("deadlock") && !has_name("final") &&
        ask("deadlock", found) == Status::Sat && !game_.is_final(found.marking))
      record(soundness_,
             {Finding::Kind::Failure, {}, explainer_.deadlock(found, found.path.size())});
    if (!soundness_.completes_properly) {
      const Status status = ask(print(covers_final()), found);
      if (status == Status::Unsat) record(soundness_, {Finding::Kind::CompletesProperly});
      if (status == Status::Sat)
        record(soundness_, {Finding::Kind::Failure, {}, explainer_.leftover(found)});
    }
    for (std::size_t t = 0; t < game_.transitions(); ++t) {
      if (soundness_.transitions[t].fires) continue;
      const std::string fires = print_name(model_.view.transitions[t].fires.name());
      if (ask("Y " + fires, found) == Status::Unsat) record(soundness_, {Finding::Kind::Dead, {t}});
    }
  }

 private:
  bool has_name(std::string_view name) const {
    return std::ranges::count(model_.runs.symbols, name, &Symbol::name) > 0;
  }

  Term covers_final() const {
    TermStore& store = *model_.runs.store;
    std::vector<Term> cases;
    for (const Marking& final : game_.finals()) {
      std::vector<Term> enough;
      std::vector<Term> more;
      for (std::size_t p = 0; p < final.size(); ++p) {
        const Linear surplus{-final[p], {{store.leaf(model_.view.places[p]), 1}}};
        if (final[p] > 0) enough.push_back(compare_to_zero(store, surplus, Kind::GreaterEqual));
        if (final[p] == 0 || !model_.finals.at_least)
          more.push_back(compare_to_zero(store, surplus, Kind::Greater));
      }
      if (enough.empty()) continue;
      enough.push_back(disjunction(store, more));
      cases.push_back(conjunction(store, enough));
    }
    return disjunction(store, cases);
  }

  /// Whether a run can end with the condition. If so, its transitions are recorded.
  Status ask(const std::string& condition, NetRun& found) {
    const auto is_open = [](const TransitionUse& use) { return !use.fires; };
    const auto open = std::ranges::count_if(soundness_.transitions, is_open) +
                      (soundness_.completes_properly ? 0 : 1);
    // One hard question must not take all the time, nor many easy ones starve each other.
    Seconds time = Seconds(deadline_ - Clock::now()) / std::min<std::ptrdiff_t>(open + 1, 4);
    if (soundness_.is_sound()) time = std::min(time, longest_further_race);
    if (time < Seconds(0.005) || (setup_.stop && setup_.stop->requested())) return Status::Unknown;
    setup_.limits.time = time;
    query_.parse.property = "F((" + condition + ") & wX False)";
    const portfolio::Reply reply =
        portfolio::run(portfolio::parse_race_config("portfolio"), query_, setup_).reply;
    if (reply.status != Status::Sat) return reply.status;
    if (!reply.witness_checked || reply.length > max_expanded_states) return Status::Unknown;
    found = runner_.run_of(expanded(read_witness(reply.witness, "model", model_.runs)));
    record(soundness_, {Finding::Kind::Fire, found.path});
    return Status::Sat;
  }

  portfolio::Query query_;
  portfolio::Setup setup_;
  Clock::time_point deadline_;
  pnml::NetModel& model_;
  Soundness& soundness_;
  TokenGame game_;
  DataSpace data_;  // It is never asked anything that needs its solver.
  Runner runner_;
  Explainer explainer_;
};

}  // namespace

Soundness analyze_net(std::string_view bytes, const ReadOptions& options,
                      const portfolio::Setup& setup) {
  const Clock::time_point deadline =
      Clock::now() + std::chrono::ceil<Clock::duration>(setup.limits.time.value());
  if (options.property || options.partial) {
    throw InputError(fmt::format("soundness is a question about the whole net, so it takes no {}",
                                 options.partial ? "--partial" : "--property"));
  }
  const Source source(options.name, bytes);
  pnml::NetModel model = pnml::read_net_model(source, options.initial_zero);
  Soundness soundness = open_questions(model);
  const Seconds left = std::max(Seconds(deadline - Clock::now()), Seconds(0.001));
  ask_worker(bytes, options.initial_zero, setup, left * worker_share, soundness);
  try {
    if (!soundness.is_decided())
      RunQuestions(bytes, options, setup, deadline, model, soundness).run();
  } catch (const Unsupported& reason) {
    soundness.obstacle = reason.what();
  }
  if (soundness.is_decided()) soundness.obstacle.clear();
  return soundness;
}

void serve(const std::vector<std::string>& words) {
  // Whatever the solver prints is no finding.
  const int output = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  const std::string bytes = portfolio::read_standard_input();
  pnml::NetModel model =
      pnml::read_net_model(Source("net", bytes), words == std::vector<std::string>{"zero"});
  Soundness known = open_questions(model);
  decide(model, [&](const Finding& finding) {
    if (!portfolio::write_all(output, portfolio::wire::encode(finding).dump() + '\n')) _exit(1);
    record(known, finding);
    if (known.is_decided()) _exit(0);  // Freeing the state space would only delay the answer.
  });
  _exit(0);
}

}  // namespace ltlrace::soundness
