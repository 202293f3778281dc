#include <fmt/format.h>

#include <algorithm>

#include "benchmarks/cluster/slurm.h"
#include "benchmarks/run/experiment.h"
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

Suite read_suite(const Arguments& arguments) {
  benchmarks::Selection selection = {arguments.all("targets"), {}, read_settings(arguments)};
  for (const std::string& text : arguments.all("--family")) {
    selection.families.push_back(parse_family_sizes(text));
  }
  selection.settings.repeat = read_count(arguments, "--repeat", 1);
  selection.settings.skip_after = read_count(arguments, "--skip-after", 0);
  selection.settings.sort = default_sort(arguments);
  return benchmarks::select(selection);
}

void protect_inputs(const Arguments& arguments, const Suite& suite) {
  for (const std::string& target : arguments.all("targets")) protect_input(arguments, target);
  for (const std::string& path : arguments.all("--except")) protect_input(arguments, path);
  for (const benchmarks::Group& group : suite.groups) {
    for (const benchmarks::FormulaFile& file : group.files) protect_input(arguments, file.path);
  }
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
                          "--timeout", "--memory", "--race-cores", "--label"}) {
    for (const std::string& value : arguments.all(key)) words.insert(words.end(), {key, value});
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
  benchmarks::BenchContext context = open_context(arguments, suite, cores.value_or(2));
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

Exit run_bench(const Arguments& arguments) {
  const Suite suite = read_suite(arguments);
  protect_inputs(arguments, suite);
  return arguments.has("--slurm") ? run_on_slurm(arguments, suite) : run_here(arguments, suite);
}

}  // namespace

Command bench_command() {
  std::vector<Option> options = with_measuring_options({
      {"targets", "SUITE|FILE|DIR", "A built-in or .toml suite, a formula, or a folder of them",
       true},
      {"--family", "FAMILY=SIZES", "Generated instances, as in counter=1..1024x2", true},
      sort_option(),
      {"--repeat", "R", "How often to make each run (default: 1)"},
      {"--skip-after", "K", "Skip a family's larger sizes after K timeouts in a row (0: never)"},
  });
  options.insert(
      options.end(),
      {{"--shard", "I/N", "Make only part I of N of the runs"},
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
