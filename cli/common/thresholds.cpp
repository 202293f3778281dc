#include "cli/common/thresholds.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "portfolio/process/limits.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

std::optional<double> read_percent(const Arguments& arguments, const std::string& key) {
  const auto given = arguments.get(key);
  if (!given) return std::nullopt;
  double number = 0;
  const char* end = given->data() + given->size() - (given->ends_with('%') ? 1 : 0);
  const auto parsed = std::from_chars(given->data(), end, number);
  if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(number) || number < 0) {
    throw InputError(
        fmt::format("{} takes a number of zero or more, such as 10 or 0.5, not '{}'", key, *given));
  }
  return number;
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

v1::Thresholds read_thresholds(const Arguments& arguments) {
  v1::Thresholds thresholds = {.time = read_percent(arguments, "--threshold"),
                               .effort = read_percent(arguments, "--effort-threshold"),
                               .memory = read_percent(arguments, "--memory-threshold"),
                               .use_time = arguments.get("--signal") != "effort",
                               .use_effort = arguments.get("--signal") != "time",
                               .any_host = arguments.has("--any-host"),
                               .any_solver = arguments.has("--any-solver")};
  if (const auto floor = arguments.get("--floor"))
    thresholds.floor = parse_seconds(*floor, "--floor", portfolio::Zero::Allowed);
  return thresholds;
}

Exit print_comparison(const Arguments& arguments, const v1::Comparison& comparison) {
  using Outcome = v1::Comparison::Outcome;
  fmt::print("{}", comparison.text);
  const bool doubt_fails = comparison.outcome == Outcome::CannotTell && arguments.has("--strict");
  return comparison.outcome == Outcome::Fail || doubt_fails ? Exit::CheckFailed : Exit::Done;
}

}  // namespace ltlrace::cli
