// A deep model that fixes a function at N points, each found from the one before.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string chain_formula(std::size_t n) {
  return fmt::format(
      "(x = 0) & (i = 0)\n"
      "& G((wnext(x) = f(x)) & (f(x) > x) & (wnext(i) = i + 1))\n"
      "& F((i = {}) & (x >= {}))",
      n, 2 * n);
}

}  // namespace

Family chain() {
  return {
      .name = "chain",
      .summary = "follows a function from value to value, N times",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = chain_formula,
  };
}

}  // namespace ltlrace::family
