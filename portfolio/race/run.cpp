#include "portfolio/race/run.h"

#include <algorithm>
#include <ctime>

#include "portfolio/process/cores.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

/// Up to this size, parsing takes too little time and memory to need a worker's limits.
constexpr std::size_t small_formula = megabyte / 2;

Seconds thread_cpu_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

Reply parse_here(const Query& query) {
  try {
    return {.info = info_of(read_query_input(query.text, query).problem)};
  } catch (const InputError& error) {
    return {Status::BadInput, error.what()};
  }
}

Reply ask_worker(const Query& query, const Setup& setup) {
  const MemoryFile formula(query.text);
  const auto budget = Budget::create(setup.limits.memory);
  const RaceContext context = {query, setup, formula.path(), *budget};
  const Member worker = {Config{}};
  return RunningMember(worker, 0, context, setup.limits.time)
      .wait_for_worker(Stop(setup.stop))
      .reply;
}

}  // namespace

Reply check_model(Query query, std::string_view model, const Setup& setup) {
  const MemoryFile file(model);
  query.model_path = file.path();
  return ask_worker(query, setup);
}

Reply translate(Query query, const std::string& format, const Setup& setup) {
  query.translate_to = format;
  query.witness = WitnessFormat::Json;  // Allows a long reply.
  return ask_worker(query, setup);
}

Result inspect(const Query& query, const Setup& setup) {
  if (query.text.size() > small_formula) return race({Member{Config{}}}, query, setup);
  const auto start = Clock::now();
  const Seconds cpu = thread_cpu_time();
  Result result = {parse_here(query)};
  result.usage = {Clock::now() - start, thread_cpu_time() - cpu};
  return result;
}

std::string identify_backend(const Config& config, const std::string& worker) {
  const Result result =
      race({Member{config}}, {.text = "", .identify = true}, {worker, {Seconds(30)}});
  const Reply& reply = result.members.at(0).reply;
  if (reply.solver_version) return *reply.solver_version;
  const char* silent = "in 30 s it gave no response; it must answer each command as it reads it";
  throw InputError("cannot use the back end of " + config.name() + ": " +
                   (reply.status == Status::Timeout ? silent : reply.detail));
}

Result run(const RaceConfig& config, const Query& query, const Setup& setup,
           const std::function<void(const FormulaInfo&)>& on_parsed) {
  Setup rest = setup;
  const CoreClaim quota = setup.cores.empty() ? claim_quota() : CoreClaim(0);
  if (setup.cores.empty()) rest.cores = quota.cores();
  if (!config.is_portfolio()) return race(config.members, query, rest, {on_parsed});
  const std::size_t cores = rest.cores.empty() ? core_count() : rest.cores.size();
  const auto is_unconditional = [](const Member& member) { return member.conditions.empty(); };
  if (std::ranges::all_of(config.members, is_unconditional)) {
    return race(config.plan({}, cores), query, rest, {on_parsed});
  }
  const auto choose = [&](const FormulaInfo& info) {
    return config.plan(info.features, cores, info.shape);
  };
  return race({}, query, rest, {on_parsed, choose});
}

}  // namespace ltlrace::portfolio
