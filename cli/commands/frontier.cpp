#include "benchmarks/run/frontier.h"

#include <algorithm>

#include "cli/common/measuring.h"
#include "cli/framework/command.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

/// Those of --family, or else the suite's.
std::vector<const Family*> read_families(const Arguments& arguments,
                                         const benchmarks::Suite& suite) {
  std::vector<const Family*> chosen;
  const auto choose = [&](const Family* family) {
    if (std::ranges::count(chosen, family) == 0) chosen.push_back(family);
  };
  for (const std::string& name : arguments.all("--family")) {
    if (name.find('=') < name.find(':')) {
      throw InputError(
          "frontier chooses the sizes: name the family alone, and see --min and --max");
    }
    std::ranges::for_each(find_families(name, suite.own_families()), choose);
  }
  if (!chosen.empty()) return chosen;
  for (const benchmarks::Group& group : suite.groups) {
    for (const FamilySizes& sweep : group.families) choose(sweep.family);
  }
  if (chosen.empty()) throw InputError("there is nothing to search: add --family FAMILY");
  return chosen;
}

benchmarks::SearchRange read_range(const Arguments& arguments) {
  const std::size_t least = read_count(arguments, "--min", 1).value_or(1);
  return {least, read_count(arguments, "--max", least).value_or(max_family_size),
          read_count(arguments, "--precision", 0).value_or(0)};
}

Exit run_frontier(const Arguments& arguments) {
  benchmarks::Suite suite;
  if (const auto name = arguments.get("suite")) {
    protect_input(arguments, *name);
    suite = benchmarks::load_suite(*name);
  }
  const benchmarks::Settings settings = read_settings(arguments).over(suite.settings);
  if (!settings.timeout) throw InputError("a frontier needs its time limit: add -t SECONDS");
  const std::vector<const Family*> families = read_families(arguments, suite);
  const portfolio::CoreClaim claim = claim_cores(arguments);
  benchmarks::BenchContext context = open_context(arguments, suite, claim.cores().size());
  benchmarks::Frontiers frontiers(families, context.configs(settings), read_range(arguments));
  Recording recording(arguments, frontiers, context);
  recording.measure(claim.cores(), std::nullopt);
  std::string limits = results::format_seconds(settings.timeout->count());
  if (settings.cpu_time)
    limits += " and " + results::format_seconds(settings.cpu_time->count()) + " of CPU time";
  return recording.close("The largest N solved within " + limits + ":\n" +
                         to_text(frontiers.table()));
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
