#include <fmt/format.h>

#include "cli/common/limits.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "cli/common/thresholds.h"
#include "ltlrace/tools.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

Exit run_track(const Arguments& arguments) {
  v1::BenchOptions runs = read_measuring_options(arguments);
  runs.targets = arguments.all("suite");
  runs.families = arguments.all("--family");
  runs.filters = arguments.all("--filter");
  runs.repeat = read_count(arguments, "--repeat", 1);
  const v1::TrackOptions options = {*arguments.get("--commits"),
                                    arguments.get("--build").value_or(""),
                                    read_seconds(arguments, "--build-timeout"),
                                    arguments.has("--bisect"),
                                    read_count(arguments, "--max-pairs", 0),
                                    read_thresholds(arguments)};
  Progress progress(arguments.has("--quiet"));
  runs.on_run = progress.on_run();
  const v1::TrackReport report = v1::track(runs, options, progress.control(true));
  progress.clear();
  fmt::print(stderr, "{} holds {}.\n", runs.out, counted(report.rows, "run"));
  if (report.interrupted) {
    fmt::print(stderr, "Interrupted. To go on, give the same command again.\n");
    return Exit::Interrupted;
  }
  return print_comparison(arguments, report.changes);
}

}  // namespace

Command track_command() {
  return {
      .name = "track",
      .summary = "Build and measure a solver's commits, and name the one that made it worse",
      .options = with_threshold_options(with_measuring_options_but(
          {{"suite", "SUITE", "A suite whose commands have {checkout}; then further formulas", true,
            true},
           {"--commits", "A..B", "A, and the commits after it up to B", false, true},
           {"--build", "COMMAND", "A shell command that builds a commit, at the top of its files"},
           {"--build-timeout", "SECONDS", "Step over a commit that takes longer (default: 1h)"},
           {"--bisect", "", "Measure only the two ends, and what it takes to place each step"},
           {"--family", "FAMILY=SIZES", "Further generated instances", true},
           {"--filter", "GLOB", "Only the instances that match", true},
           {"--repeat", "R", "How often to make each run at first (default: the suite's, or 3)"},
           {"--max-pairs", "N", "The most pairs of further runs to settle a doubt (default: 50)"},
           {"--resume", "", "The default: keep the rows of --out, and measure what it lacks"}},
          {"--resume", "--certify", "--label"})),
      .examples =
          {"ltlrace track suite.toml --commits v1.0..HEAD --build make --out history.csv",
           "ltlrace track suite.toml --commits v1.0..HEAD --build make --bisect --out h.csv"},
      .run = run_track};
}

}  // namespace ltlrace::cli
