#include "ltlrace/bench.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "benchmarks/cluster/slurm.h"
#include "benchmarks/run/experiment.h"
#include "benchmarks/run/frontier.h"
#include "library/calls/common.h"
#include "library/calls/measuring.h"
#include "library/calls/relay.h"
#include "results/analysis/table.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

using benchmarks::Experiment;
using benchmarks::Suite;

/// Of a task of a job array, if it has races.
constexpr std::size_t task_cores = 2;

Suite suite_of(const v1::BenchOptions& options) {
  Suite suite = benchmarks::select(selection_of(options));
  protect_inputs(options, suite);
  return suite;
}

benchmarks::Shard shard_of(const v1::BenchOptions& options) {
  return benchmarks::parse_shard(options.shard.value_or("1/1"));
}

v1::BenchReport bench_here(const v1::BenchOptions& options, const Suite& suite,
                           const v1::Control& control) {
  const benchmarks::Shard shard = shard_of(options);
  const portfolio::CoreClaim claim = claim_cores(options, control);
  benchmarks::BenchContext context = open_context(options, suite, claim.cores().size(), control);
  Experiment experiment(suite, context, shard);
  for (const std::string& path : options.except) benchmarks::leave_out(path, experiment);
  const RelayServer relay(options.own_encodings);
  Recording recording(options, experiment, context, control);
  recording.measure(claim.cores(), experiment.remaining());
  return recording.close(recording.store().scores().table());
}

/// What each task of a job array runs, but for its cores, shard and file.
std::vector<std::string> task_command(const v1::BenchOptions& options) {
  std::vector<std::string> words = {portfolio::real_path(portfolio::this_program()), "bench"};
  for (const std::string& target : options.targets)
    words.push_back(target.starts_with('-') ? "./" + target : target);
  const auto add = [&](const char* flag, std::string value) {
    words.insert(words.end(), {flag, std::move(value)});
  };
  const v1::ParseOptions& reading = options.reading;
  for (const std::string& family : options.families) add("--family", family);
  if (reading.default_sort)
    add("--default-sort", reading.default_sort == v1::Sort::Real ? "Real" : "Int");
  if (options.repeat) add("--repeat", std::to_string(*options.repeat));
  if (options.skip_after) add("--skip-after", std::to_string(*options.skip_after));
  for (const std::string& config : options.configs) add("--config", config);
  if (const auto time = valid_time(options.time_limit))
    add("--timeout", fmt::to_string(time->count()));
  if (const auto memory = options.memory_limit)
    add("--memory", fmt::format("{}M", static_cast<double>(*memory) / portfolio::megabyte));
  if (options.race_cores) add("--race-cores", std::to_string(*options.race_cores));
  if (options.label) add("--label", *options.label);
  if (const auto time = valid_time(options.cpu_limit))
    add("--cpu-time", fmt::to_string(time->count()));
  if (options.logs) add("--logs", *options.logs);
  for (const std::string& filter : options.filters) add("--filter", filter);
  if (!reading.format.empty()) add("--from", reading.format);
  if (reading.property) add("--property", *reading.property);
  if (reading.initial_zero) add("--initial", *reading.initial_zero ? "zero" : "any");
  if (reading.flexible) words.emplace_back("--flexible");
  if (reading.partial) words.emplace_back("--partial");
  if (options.certify) words.emplace_back("--certify");
  return words;
}

v1::BenchReport bench_on_slurm(const v1::BenchOptions& options, const v1::SlurmOptions& slurm,
                               const Suite& suite, const v1::Control& control) {
  if (options.shard || !options.except.empty())
    throw InputError(
        "--slurm deals out all the runs itself: set the number of tasks by --shards N");
  if (options.out.empty() || !options.own_families.empty() || !options.own_encodings.empty())
    throw InputError("Slurm's tasks need a result file, and cannot call the calling program");
  benchmarks::require_slurm(options.out, slurm.sbatch);
  const std::optional<std::size_t> cores = valid_count(options.cores, "--cores");
  benchmarks::BenchContext context =
      open_context(options, suite, cores.value_or(task_cores), control);
  Experiment experiment(suite, context);
  const benchmarks::ArrayOptions array_options = {
      .command = task_command(options),
      .out = options.out,
      .shards = std::min(valid_count(slurm.shards, "--shards").value(), experiment.remaining()),
      .cores = cores.value_or(experiment.widest_run()),
      .sbatch = slurm.sbatch};
  Recording recording(options, experiment, context, control, benchmarks::Location::Cluster);
  benchmarks::ResultStore& store = recording.store();
  benchmarks::prepare_shards(options.out, to_internal(options.if_exists));
  const auto reached = [&](std::size_t rows) {
    announce(control, {"waiting", store.rows() + rows, experiment.planned()});
  };
  reached(0);
  benchmarks::JobArray array(array_options, recording.stop(),
                             {[&](const std::string& line) { note(control, line); }, reached});
  array.run(experiment, store);
  v1::BenchReport report = recording.close(store.scores().table());
  if (experiment.remaining() == 0 || report.interrupted) return report;
  report.lost = experiment.remaining();
  report.alarms.push_back(
      fmt::format("warning: lost {}, and so {}; the logs are in {}\nTo submit them again, give the "
                  "same command with --resume.",
                  counted(experiment.unfinished_shards(array_options.shards).size(), "task"),
                  counted(report.lost, "run"), array.folder()));
  return report;
}

/// What only the text of the instance can tell stays a placeholder.
std::string command_line(const benchmarks::Run& run, const portfolio::OutsideSolver& solver) {
  const benchmarks::FormulaFile* file = run.instance.file;
  const bool as_it_is =
      file != nullptr && solver.format.empty() && file->path.ends_with(solver.extension);
  const std::optional<Sort> sort = run.read_options().default_sort;
  const portfolio::Placeholders values =
      placeholders_of(solver, {as_it_is ? file->path : "{file}", sort ? sort->name() : "{sort}",
                               run.config->limits, run.repetition});
  return benchmarks::shell_line(command_of(solver, values), environment_of(solver, values));
}

std::string describe_run(const benchmarks::Run& run) {
  const portfolio::Limits& limits = run.config->limits;
  const std::string cpu =
      limits.cpu_time ? fmt::format(", {} s of CPU", limits.cpu_time->count()) : "";
  std::string line =
      fmt::format("{} ({} s{}, {}, {})", run.title(), limits.time->count(), cpu,
                  portfolio::memory_text(limits.memory), counted(run.config->cores, "core"));
  const char* separator = ": ";
  for (const portfolio::Member& member : run.config->race.members) {
    if (member.outside() == nullptr) continue;
    line += std::exchange(separator, " & ") + command_line(run, *member.outside());
  }
  return one_line(line);
}

v1::PlannedRuns planned_runs(const v1::BenchOptions& options, const v1::Control& control) {
  const Suite suite = suite_of(options);
  const std::optional<std::size_t> wanted = valid_count(options.cores, "--cores");
  const std::size_t here = portfolio::core_count();
  v1::PlannedRuns planned = {
      .cores = options.slurm
                   ? wanted.value_or(task_cores)
                   : std::min(wanted.value_or(options.own_encodings.empty() ? here : 1), here)};
  benchmarks::BenchContext context = open_context(options, suite, planned.cores, control, true);
  Experiment experiment(suite, context, shard_of(options));
  for (const std::string& path : options.except) benchmarks::leave_out(path, experiment);
  const std::string& out = options.out;
  std::error_code absent;
  if (std::filesystem::is_regular_file(out, absent) && !std::filesystem::is_empty(out, absent)) {
    const auto location =
        options.slurm ? benchmarks::Location::Cluster : benchmarks::Location::Local;
    if (options.if_exists == v1::IfExists::Resume)
      warn(control, benchmarks::preview_resume(out, experiment, context, location));
    if (options.if_exists == v1::IfExists::Refuse)
      warn(control, out + " already exists: a real run needs --resume or --overwrite");
  }
  v1::Seconds busy{};
  while (const std::optional<benchmarks::Run> run = experiment.take()) {
    experiment.finish(*run, {});
    planned.runs.push_back(describe_run(*run) + (run->skip.empty() ? "" : " (skipped)"));
    if (!run->skip.empty()) continue;
    busy += *run->config->limits.time * static_cast<double>(run->config->cores);
    planned.longest = std::max(planned.longest, *run->config->limits.time);
  }
  planned.longest = std::max(planned.longest, busy / static_cast<double>(planned.cores));
  return planned;
}

/// Those that are named, or else the suite's.
std::vector<const Family*> searched_families(const std::vector<std::string>& names,
                                             const Suite& suite) {
  std::vector<const Family*> chosen;
  const auto choose = [&](const Family* family) {
    if (std::ranges::count(chosen, family) == 0) chosen.push_back(family);
  };
  for (const std::string& name : names) {
    if (name.find('=') < name.find(':'))
      throw InputError(
          "frontier chooses the sizes: name the family alone, and see --min and --max");
    std::ranges::for_each(find_families(name, suite.own_families()), choose);
  }
  if (!chosen.empty()) return chosen;
  for (const benchmarks::Group& group : suite.groups) {
    for (const FamilySizes& sweep : group.families) choose(sweep.family);
  }
  if (chosen.empty()) throw InputError("there is nothing to search: add --family FAMILY");
  return chosen;
}

v1::BenchReport search_frontiers(const v1::BenchOptions& options, const v1::FrontierOptions& wanted,
                                 const v1::Control& control) {
  if (options.targets.size() > 1 || !options.filters.empty() || options.repeat ||
      options.skip_after || options.shard || !options.except.empty() || options.slurm)
    throw InputError("a frontier takes at most one suite, and no filter, repetition or shard");
  const benchmarks::SearchRange range = {valid_count(wanted.least, "--min").value(),
                                         wanted.most.value_or(max_family_size), wanted.precision};
  if (wanted.most && wanted.most < wanted.least) throw InputError("--max must be at least --min");
  const benchmarks::Selection selection = selection_of(options);
  protect_inputs(options, {});
  const Suite suite = options.targets.empty()
                          ? selection.given
                          : benchmarks::load_suite(options.targets[0], selection.given);
  const benchmarks::Settings settings = selection.settings.over(suite.settings);
  if (!settings.timeout) throw InputError("a frontier needs its time limit: add -t SECONDS");
  const std::vector<const Family*> families = searched_families(options.families, suite);
  const portfolio::CoreClaim claim = claim_cores(options, control);
  benchmarks::BenchContext context = open_context(options, suite, claim.cores().size(), control);
  benchmarks::Frontiers frontiers(families, context.configs(settings), range);
  const RelayServer relay(options.own_encodings);
  Recording recording(options, frontiers, context, control);
  recording.measure(claim.cores(), std::nullopt);
  std::string limits = results::format_seconds(settings.timeout->count());
  if (settings.cpu_time)
    limits += " and " + results::format_seconds(settings.cpu_time->count()) + " of CPU time";
  return recording.close("The largest N solved within " + limits + ":\n" +
                         to_text(frontiers.table()));
}

}  // namespace
}  // namespace ltlrace::library

namespace ltlrace::v1 {

BenchReport bench(const BenchOptions& options, const Control& control) {
  const benchmarks::Suite suite = library::suite_of(options);
  return options.slurm ? library::bench_on_slurm(options, *options.slurm, suite, control)
                       : library::bench_here(options, suite, control);
}

PlannedRuns dry_run(const BenchOptions& options, const Control& control) {
  return library::planned_runs(options, control);
}

BenchReport frontier(const BenchOptions& options, const FrontierOptions& range,
                     const Control& control) {
  return library::search_frontiers(options, range, control);
}

}  // namespace ltlrace::v1
