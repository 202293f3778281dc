// Unsatisfiable by a bound, which plain k-induction finds only at depth N or so.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string wraparound_formula(std::size_t n) {
  return fmt::format(
      "(x = 0) & G(((x != {0}) -> (wnext(x) = x + 1)) & ((x = {0}) -> (wnext(x) = 0)))\n& F(x = "
      "{1})",
      n, 2 * n);
}

}  // namespace

Family wraparound() {
  return {
      .name = "wraparound",
      .summary = "a counter that wraps at N never passes it",
      .verdict = Verdict::Unsat,
      .formula = wraparound_formula,
  };
}

}  // namespace ltlrace::family
