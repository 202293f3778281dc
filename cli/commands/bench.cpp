#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "benchmarks/cluster/slurm.h"
#include "benchmarks/run/experiment.h"
#include "cli/common/dry_run.h"
#include "cli/common/formula_input.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "cli/framework/command.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

using benchmarks::Experiment;
using benchmarks::Suite;

constexpr std::size_t default_shards = 16;
/// Of a task of a job array, if it has races.
constexpr std::size_t task_cores = 2;

Suite read_suite(const Arguments& arguments) {
  benchmarks::Selection selection = {arguments.all("targets"), arguments.all("--family"),
                                     read_settings(arguments), arguments.all("--filter")};
  selection.settings.from = arguments.get("--from");
  selection.settings.property = arguments.get("--property");
  if (arguments.has("--partial")) selection.settings.partial = true;
  if (const auto initial = arguments.get("--initial"))
    selection.settings.initial_zero = *initial == "zero";
  selection.settings.repeat = read_count(arguments, "--repeat", 1);
  selection.settings.skip_after = read_count(arguments, "--skip-after", 0);
  selection.settings.sort = default_sort(arguments);
  return benchmarks::select(selection);
}

Exit run_here(const Arguments& arguments, const Suite& suite) {
  if (arguments.has("--shards") || arguments.has("--sbatch")) {
    throw InputError(
        "--shards and --sbatch go with --slurm; to run one part here, give --shard I/N");
  }
  const auto shard = benchmarks::parse_shard(arguments.get("--shard").value_or("1/1"));
  const portfolio::CoreClaim claim = claim_cores(arguments);
  benchmarks::BenchContext context = open_context(arguments, suite, claim.cores().size());
  Experiment experiment(suite, context, shard);
  for (const std::string& path : arguments.all("--except")) benchmarks::leave_out(path, experiment);
  Recording recording(arguments, experiment, context);
  recording.measure(claim.cores(), experiment.remaining());
  return recording.close(recording.store().scores().table());
}

/// What each task of a job array runs, but for its cores, shard and file.
std::vector<std::string> task_command(const Arguments& arguments) {
  std::vector<std::string> words = {portfolio::real_path(portfolio::this_program()), "bench"};
  for (const std::string& target : arguments.all("targets")) {
    words.push_back(target.starts_with('-') ? "./" + target : target);
  }
  for (const char* key : {"--family", "--default-sort", "--repeat", "--skip-after", "--config",
                          "--timeout", "--memory", "--race-cores", "--label", "--cpu-time",
                          "--logs", "--filter", "--from", "--property", "--initial"}) {
    for (const std::string& value : arguments.all(key)) words.insert(words.end(), {key, value});
  }
  for (const char* flag : {"--flexible", "--partial", "--certify"}) {
    if (arguments.has(flag)) words.emplace_back(flag);
  }
  return words;
}

Exit run_on_slurm(const Arguments& arguments, const Suite& suite) {
  if (arguments.has("--shard") || arguments.has("--except")) {
    throw InputError(
        "--slurm deals out all the runs itself: set the number of tasks by --shards N");
  }
  benchmarks::require_slurm(*arguments.get("--out"), arguments.all("--sbatch"));
  const auto cores = read_count(arguments, "--cores", 1);
  benchmarks::BenchContext context = open_context(arguments, suite, cores.value_or(task_cores));
  Experiment experiment(suite, context);
  const benchmarks::ArrayOptions options = {
      .command = task_command(arguments),
      .out = *arguments.get("--out"),
      .shards = std::min(read_count(arguments, "--shards", 1).value_or(default_shards),
                         experiment.remaining()),
      .cores = cores.value_or(experiment.widest_run()),
      .sbatch = arguments.all("--sbatch")};
  Recording recording(arguments, experiment, context, benchmarks::Location::Cluster);
  benchmarks::ResultStore& store = recording.store();
  benchmarks::prepare_shards(options.out, read_if_exists(arguments));
  std::optional<Progress> progress(std::in_place, store.rows(), experiment.planned(),
                                   arguments.has("--quiet"));
  benchmarks::JobArray array(options, recording.stop(),
                             {[&](const std::string& line) { progress->note(line); },
                              [&](std::size_t rows) { progress->reached(store.rows() + rows); }});
  array.run(experiment, store);
  progress.reset();
  const Exit status = recording.close(store.scores().table());
  if (experiment.remaining() == 0 || status == Exit::Interrupted) return status;
  warn(
      fmt::format("lost {}, and so {}; the logs are in {}\nTo submit them again, give the "
                  "same command with --resume.",
                  counted(experiment.unfinished_shards(options.shards).size(), "task"),
                  counted(experiment.remaining(), "run"), array.folder()));
  return Exit::CheckFailed;
}

Exit list_runs(const Arguments& arguments, const Suite& suite) {
  const auto wanted = read_count(arguments, "--cores", 1);
  const std::size_t here = portfolio::core_count();
  const std::size_t cores = arguments.has("--slurm") ? wanted.value_or(task_cores)
                                                     : std::min(wanted.value_or(here), here);
  benchmarks::BenchContext context = open_context(arguments, suite, cores, true);
  Experiment experiment(suite, context,
                        benchmarks::parse_shard(arguments.get("--shard").value_or("1/1")));
  for (const std::string& path : arguments.all("--except")) benchmarks::leave_out(path, experiment);
  const std::string out = arguments.get("--out").value_or("");
  std::error_code absent;
  if (std::filesystem::is_regular_file(out, absent) && !std::filesystem::is_empty(out, absent)) {
    const results::IfExists if_exists = read_if_exists(arguments);
    if (if_exists == results::IfExists::Resume) {
      const auto location =
          arguments.has("--slurm") ? benchmarks::Location::Cluster : benchmarks::Location::Local;
      for (const std::string& text : benchmarks::preview_resume(out, experiment, context, location))
        warn(text);
    }
    if (if_exists == results::IfExists::Refuse)
      warn(out + " already exists: a real run needs --resume or --overwrite");
  }
  print_runs(experiment, cores);
  return Exit::Done;
}

Exit run_bench(const Arguments& arguments) {
  if (!arguments.has("--out") && !arguments.has("--dry-run")) {
    throw InputError("--out is required, unless you give --dry-run\nSee `ltlrace bench --help`.");
  }
  const Suite suite = read_suite(arguments);
  protect_inputs(arguments, arguments.all("targets"), suite);
  for (const std::string& path : arguments.all("--except")) protect_input(arguments, path);
  if (arguments.has("--dry-run")) return list_runs(arguments, suite);
  return arguments.has("--slurm") ? run_on_slurm(arguments, suite) : run_here(arguments, suite);
}

}  // namespace

Command bench_command() {
  std::vector<Option> options = with_measuring_options(
      {
          {"targets", "SUITE|FILE|DIR", "A built-in or .toml suite, a formula, or a folder of them",
           true},
          {"--family", "FAMILY=SIZES", "Generated instances, as in counter=1..1024x2", true},
          {"--filter", "GLOB", "Only the instances that match, as in 'counter-*' or '*.smt2'",
           true},
          sort_option(),
          {"--repeat", "R", "How often to make each run (default: 1)"},
          {"--skip-after", "K",
           "Skip a family's larger sizes after K timeouts in a row (0: never)"},
      },
      false);
  for (Option& option : format_options()) options.push_back(std::move(option));
  options.insert(
      options.end(),
      {{"--dry-run", "", "List the runs that would be made, and make none; needs no --out"},
       {"--shard", "I/N", "Make only part I of N of the runs"},
       {"--except", "FILE.csv", "Leave out the runs that this file holds", true},
       {"--slurm", "", "Submit the shards as a job array, wait, and merge them"},
       {"--shards", "N", "With --slurm: the number of tasks (default: 16)"},
       {"--sbatch", "OPTION", "With --slurm: for sbatch, as in --sbatch=--time=60", true}});
  return {.name = "bench",
          .summary = "Measure configurations on families, files and suites, into a CSV file",
          .options = options,
          .examples = {"ltlrace bench quick --out quick.csv",
                       "ltlrace bench --family counter=1..1024x2 --config all -t 10 --out runs.csv",
                       "ltlrace bench formulas/ -t 5 --repeat 3 --out files.csv --resume",
                       "ltlrace bench paper --slurm --shards 32 --out paper.csv"},
          .run = run_bench};
}

}  // namespace ltlrace::cli
