// The paper's second family over the reals, as in the files released with it. It sums nothing,
// since x is free in state N: `convergence` is what the paper's prose describes.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string series_formula(std::size_t n) {
  return fmt::format(
      "(x = 0.0) & (e = 1.0) & (c = 1.0) & G(wnext(c) = 10.0 * c)\n"
      "& {}((g = c)\n"
      "  & G((wnext(e) = e / 2.0) & (wnext(x) = x + e) & (0.0 <= x) & (x < 2.0))\n"
      "  & F(x > 2.0 - (1.0 / c)))",
      repeat("X ", n));
}

}  // namespace

Family series() {
  return {
      .name = "series",
      .summary = "a real within 10^-N of 2, through a nonlinear term",
      .sort = "Real",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .growth = [](double n) { return 2 * n; },
      .formula = series_formula,
  };
}

}  // namespace ltlrace::family
