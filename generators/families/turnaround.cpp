// Unsatisfiable by a different equality in each of two long phases.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string turnaround_formula(std::size_t n) {
  return fmt::format(
      "(t = 0) & (y = 0)\n& G((wnext(t) = t + 1) & ((t < {0}) -> (wnext(y) = y + 3))\n"
      "  & ((t >= {0}) -> (wnext(y) = y - 2)))\n& F((t = {1}) & (y != 0))",
      2 * n, 5 * n);
}

}  // namespace

Family turnaround() {
  return {
      .name = "turnaround",
      .summary = "a value that rises and then falls is back at 0 after 5N steps",
      .verdict = Verdict::Unsat,
      .formula = turnaround_formula,
  };
}

}  // namespace ltlrace::family
