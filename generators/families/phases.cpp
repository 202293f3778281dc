// A deep model whose step depends on a guard.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string phases_formula(std::size_t n) {
  const std::size_t top = (n + 1) / 2;
  return fmt::format(
      "(x = 0) & up\n"
      "& G((up & (x < {0})) -> ((wnext(x) = x + 1) & wX(up)))\n"
      "& G(((!up) | (x >= {0})) -> ((wnext(x) = x - 1) & wX(!up)))\n"
      "& F((!up) & (x = {1}))",
      top, 2 * top - n);
}

}  // namespace

Family phases() {
  return {
      .name = "phases",
      .summary = "a counter climbs, turns and descends, N steps in all",
      .least = 2,
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = phases_formula,
  };
}

}  // namespace ltlrace::family
