#include "ltlrace/solve.h"

#include <stop_token>
#include <string>
#include <utility>

#include "engine/formats/format.h"
#include "engine/formats/witness/format.h"
#include "engine/formats/witness/json.h"
#include "engine/solve.h"
#include "library/internal.h"
#include "portfolio/process/process.h"
#include "portfolio/race/run.h"

namespace ltlrace::v1 {
namespace {

// A worker's witness reaches us only as JSON, so both ways of solving take their values from that.
Model model_of(std::string json, bool checked) {
  Model model = {0, {}, std::move(json), checked};
  const auto take = [&](witness::JsonPath path, witness::JsonKind /*kind*/, std::string_view text) {
    if (path.size() == 1 && path[0].key == "size") model.size = std::stoull(std::string(text));
    if (path.size() == 3 && path[0].key == "states") model.values[path[2].key].emplace_back(text);
  };
  witness::walk_json(model.json, "model", take);
  return model;
}

portfolio::Setup setup_of(const RaceOptions& options) {
  if (options.time_limit && !(options.time_limit->count() > 0)) {
    throw Error("the time limit must be more than zero");
  }
  if (options.memory_limit == 0U) throw Error("the memory limit must be more than zero");
  if (!options.worker.empty() && !portfolio::find_program(options.worker)) {
    throw Error("the worker " + options.worker + " is not a program that can be run");
  }
  portfolio::Setup setup = {options.worker.empty() ? library::find_worker() : options.worker};
  setup.plain_threads = true;
  // The clocks count nanoseconds, which `duration::max()` and infinity would overflow.
  constexpr std::chrono::years forever(100);
  if (options.time_limit < forever) setup.limits.time = options.time_limit;
  if (options.memory_limit) setup.limits.memory = *options.memory_limit;
  return setup;
}

Answer answer_of(portfolio::Result result) {
  portfolio::Reply& reply = result.reply;
  const auto unknown = [&](Cause cause) {
    return Answer{Verdict::Unknown, "", reply.detail, {}, cause};
  };
  switch (reply.status) {
    case portfolio::Status::Sat:
      return {Verdict::Sat, result.winner, reply.detail,
              model_of(std::move(reply.witness), reply.witness_checked)};
    case portfolio::Status::Unsat: return {Verdict::Unsat, result.winner, reply.detail, {}};
    case portfolio::Status::Wrong: throw std::logic_error(reply.detail);
    case portfolio::Status::Unknown: return unknown(Cause::GaveUp);
    case portfolio::Status::Timeout: return unknown(Cause::Timeout);
    case portfolio::Status::Memout: return unknown(Cause::Memout);
    case portfolio::Status::Cancelled: return unknown(Cause::Cancelled);
    default: return unknown(Cause::Fault);
  }
}

}  // namespace

std::vector<std::string> configs() {
  std::vector<std::string> names;
  for (const Config& config : all_configs()) names.push_back(config.name());
  return names;
}

Answer solve(const Formula& formula, std::string_view config, const SolveOptions& options) {
  const Config chosen = library::translating_errors([&] {
    Config parsed = parse_config(config);
    parsed.check_solver_options();
    return parsed;
  });
  Problem problem = read_input(formula.text(), library::to_internal(formula.options())).problem;
  const ltlrace::Answer found = ltlrace::solve(
      problem, chosen, {.bound = options.bound, .stop = library::token_of(options.cancellation)});
  Answer answer = {library::to_public(found.verdict), "", found.detail, {}};
  if (answer.verdict == Verdict::Unknown) {
    answer.cause = found.cause == UnknownCause::Cancelled ? Cause::Cancelled : Cause::GaveUp;
  } else {
    answer.config = chosen.name();
  }
  if (found.witness) {
    answer.model = model_of(witness_json(problem, *found.witness), found.witness_checked);
  }
  return answer;
}

Answer race(const Formula& formula, const RaceOptions& options) {
  const auto config =
      library::translating_errors([&] { return portfolio::parse_race_config(options.config); });
  const portfolio::Query query = {.text = formula.text(),
                                  .parse = library::to_internal(formula.options()),
                                  .bound = options.bound,
                                  .witness = portfolio::WitnessFormat::Json};
  portfolio::Setup setup = setup_of(options);
  const portfolio::Stop stop;
  setup.stop = &stop;
  const std::stop_callback on_cancel(library::token_of(options.cancellation),
                                     [&] { stop.request(); });
  return answer_of(portfolio::run(config, query, setup));
}

}  // namespace ltlrace::v1
