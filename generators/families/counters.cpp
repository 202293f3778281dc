// A deep model in which several variables move at once, one of them fed by another.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string counters_formula(std::size_t n) {
  return fmt::format(
      "(x = 0) & (y = {}) & (z = 0)\n"
      "& G((wnext(x) = x + 1) & (wnext(y) = y - 2) & (wnext(z) = z + x))\n"
      "& F((x >= y) & (z >= 0))",
      3 * n);
}

}  // namespace

Family counters() {
  return {
      .name = "counters",
      .summary = "three counters that move together for N steps",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = counters_formula,
  };
}

}  // namespace ltlrace::family
