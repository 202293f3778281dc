#include "cli/common/thresholds.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "portfolio/process/limits.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

void read_number(const Arguments& arguments, const std::string& key, char unit, double& number) {
  const auto given = arguments.get(key);
  if (!given) return;
  const char* end = given->data() + given->size() - (given->ends_with(unit) ? 1 : 0);
  const auto parsed = std::from_chars(given->data(), end, number);
  if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(number) || number < 0) {
    throw InputError(
        fmt::format("{} takes a number of zero or more, such as 10 or 0.5, not '{}'", key, *given));
  }
}

}  // namespace

std::vector<Option> with_threshold_options(std::vector<Option> own) {
  own.insert(
      own.end(),
      {{"--threshold", "PERCENT", "How much slower a median time may be (default: 25)"},
       {"--floor", "SECONDS", "A time never fails for rising by less than this (default: 0.02)"},
       {"--effort-threshold", "PERCENT", "The rise in effort that fails (default: 5)"},
       {"--memory-threshold", "PERCENT", "Fail also if peak memory rises by more than this"},
       {"--signal",
        "SIGNAL",
        "What to compare (default: both)",
        false,
        false,
        {"effort", "time", "both"}},
       {"--any-host", "", "Compare times although the host names or processors differ"},
       {"--any-solver", "", "Compare effort although the solver's version differs"},
       {"--strict", "", "Fail also if the data cannot support a verdict"}});
  return own;
}

results::CompareOptions read_thresholds(const Arguments& arguments) {
  results::CompareOptions options;
  options.use_effort = arguments.get("--signal") != "time";
  options.use_time = arguments.get("--signal") != "effort";
  options.any_host = arguments.has("--any-host");
  options.any_solver = arguments.has("--any-solver");
  read_number(arguments, "--threshold", '%', options.time_threshold);
  read_number(arguments, "--effort-threshold", '%', options.effort_threshold);
  if (arguments.has("--memory-threshold")) {
    read_number(arguments, "--memory-threshold", '%', options.memory_threshold.emplace());
  }
  if (const auto floor = arguments.get("--floor")) {
    options.floor_s = parse_seconds(*floor, "--floor", portfolio::Zero::Allowed).count();
  }
  return options;
}

}  // namespace ltlrace::cli
