// A far model with one loop inside another.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string minutes_formula(std::size_t n) {
  return fmt::format(
      "(s = 0) & (m = 0)\n& G(((s < 59) -> ((wnext(s) = s + 1) & (wnext(m) = m)))\n"
      "  & ((s >= 59) -> ((wnext(s) = 0) & (wnext(m) = m + 1))))\n& F(m = {})",
      n);
}

}  // namespace

Family minutes() {
  return {
      .name = "minutes",
      .summary = "a clock of seconds and minutes runs for N minutes",
      .verdict = Verdict::Sat,
      .shortest = [](std::size_t n) { return 60 * n + 1; },
      .formula = minutes_formula,
  };
}

}  // namespace ltlrace::family
