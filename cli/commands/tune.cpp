#include <fmt/format.h>

#include "cli/common/limits.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "ltlrace/tools.h"

namespace ltlrace::cli {
namespace {

Exit run_tune(const Arguments& arguments) {
  v1::BenchOptions runs = read_measuring_options(arguments);
  runs.targets = arguments.all("suite");
  runs.filters = arguments.all("--filter");
  const v1::TuneOptions options = {
      *read_count(arguments, "--members", 1), read_seconds(arguments, "--budget"),
      read_count(arguments, "--hold-out", 1), read_count(arguments, "--seed", 0),
      !arguments.has("--no-options")};
  Progress progress(arguments.has("--quiet"));
  runs.on_run = progress.on_run();
  const v1::TuneReport report = v1::tune(runs, options, progress.control(true));
  progress.clear();
  if (report.interrupted) {
    fmt::print(stderr, "Interrupted. {} holds the runs: to go on, give the same command again.\n",
               report.runs);
    return Exit::Interrupted;
  }
  fmt::print(stderr, "{} holds the portfolio, and {} the runs.\n", runs.out, report.runs);
  fmt::print("{}", report.text);
  return report.wrong ? Exit::CheckFailed : Exit::Done;
}

}  // namespace

Command tune_command() {
  return {
      .name = "tune",
      .summary = "Choose the members of a portfolio, and their options, for your own instances",
      .options = with_measuring_options_but(
          {{"suite", "SUITE|FILE|DIR", "A suite, formulas, or both", true, true},
           {"--members", "K", "How many members to choose", false, true},
           {"--budget", "SECONDS", "Wall-clock time for all of it (default: 5min)"},
           {"--out", "FILE.toml", "Where the suite goes; the runs go to FILE.toml.csv", false,
            true},
           {"--config", "CONFIG", "A candidate (default: the suite's, or the portfolio's members)",
            true},
           {"--no-options", "", "Take the candidates as they are, and try no other options"},
           {"--hold-out", "PERCENT",
            "The share of instances that only test the result (default: 33)"},
           {"--seed", "N", "For the split, and the order of instances and options (default: 1)"},
           {"--filter", "GLOB", "Only the instances that match", true},
           {"--overwrite", "",
            "Make all runs again (default: use those that FILE.toml.csv holds)"}},
          {"--out", "--config", "--resume", "--overwrite", "--certify", "--label"}),
      .examples = {"ltlrace tune suite.toml --members 2 --budget 10min --out tuned.toml",
                   "ltlrace tune formulas/ --config all -t 5 --members 4 --out tuned.toml"},
      .run = run_tune};
}

}  // namespace ltlrace::cli
