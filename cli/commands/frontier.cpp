#include "cli/common/limits.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "cli/framework/command.h"

namespace ltlrace::cli {
namespace {

Exit run_frontier(const Arguments& arguments) {
  v1::BenchOptions options = read_measuring_options(arguments);
  options.targets = arguments.all("suite");
  options.families = arguments.all("--family");
  const std::size_t least = read_count(arguments, "--min", 1).value_or(1);
  const v1::FrontierOptions range = {least, read_count(arguments, "--max", least),
                                     read_count(arguments, "--precision", 0).value_or(0)};
  Progress progress(arguments.has("--quiet"));
  options.on_run = progress.on_run();
  const v1::BenchReport report = v1::frontier(options, range, progress.control());
  progress.clear();
  return print_bench_report(report, options.out);
}

}  // namespace

Command frontier_command() {
  return {.name = "frontier",
          .summary = "Find the largest size of a family that each configuration solves in time",
          .options = with_measuring_options({
              {"suite", "SUITE", "Take solvers, generators, settings and families from this suite"},
              {"--family", "FAMILY", "Search this family", true},
              {"--min", "N", "Start at this size (default: the family's least)"},
              {"--max", "N", "Try no larger size"},
              {"--precision", "PERCENT", "Stop bisecting this close to the answer (default: 0)"},
          }),
          .examples = {"ltlrace frontier --family counter --config unravel/z3 -t 10 --out n.csv",
                       "ltlrace frontier paper --precision 1 --out table2.csv"},
          .run = run_frontier};
}

}  // namespace ltlrace::cli
