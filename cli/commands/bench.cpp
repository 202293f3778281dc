#include <fmt/format.h>

#include <cstdio>

#include "cli/common/formula_input.h"
#include "cli/common/limits.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "cli/framework/command.h"
#include "results/analysis/table.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

v1::BenchOptions read_bench_options(const Arguments& arguments) {
  v1::BenchOptions options = read_measuring_options(arguments);
  options.targets = arguments.all("targets");
  options.families = arguments.all("--family");
  options.filters = arguments.all("--filter");
  options.repeat = read_count(arguments, "--repeat", 1);
  options.skip_after = read_count(arguments, "--skip-after", 0);
  options.reading = read_parse_options(arguments);
  options.shard = arguments.get("--shard");
  options.except = arguments.all("--except");
  if (arguments.has("--slurm")) {
    const std::size_t shards =
        read_count(arguments, "--shards", 1).value_or(v1::SlurmOptions().shards);
    options.slurm = {shards, arguments.all("--sbatch")};
  }
  return options;
}

Exit list_runs(const v1::BenchOptions& options) {
  const v1::PlannedRuns planned = v1::dry_run(options, printing_control());
  for (const std::string& line : planned.runs) fmt::print("{}\n", line);
  std::fflush(stdout);
  fmt::print(stderr, "{} would be made: about {} on {} if every one times out.\n",
             counted(planned.runs.size(), "run"), results::format_seconds(planned.longest.count()),
             counted(planned.cores, "core"));
  return Exit::Done;
}

Exit run_bench(const Arguments& arguments) {
  if (!arguments.has("--out") && !arguments.has("--dry-run")) {
    throw InputError("--out is required, unless you give --dry-run\nSee `ltlrace bench --help`.");
  }
  v1::BenchOptions options = read_bench_options(arguments);
  if (arguments.has("--dry-run")) return list_runs(options);
  if (!options.slurm && (arguments.has("--shards") || arguments.has("--sbatch")))
    throw InputError(
        "--shards and --sbatch go with --slurm; to run one part here, give --shard I/N");
  Progress progress(arguments.has("--quiet"));
  options.on_run = progress.on_run();
  const v1::BenchReport report = v1::bench(options, progress.control());
  progress.clear();
  return print_bench_report(report, options.out);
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
