// The paper's family over uninterpreted functions and integers.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string recursion_formula(std::size_t n) {
  return fmt::format(
      "(n = 0) & (c >= 0) & G((wnext(c) = c) & (wnext(n) = n + 1))\n"
      "& G(((n > 1) -> (f(n) = (2 * f(n - 1)) + c)) & ((n = 1) -> (f(n) = c)))\n"
      "& {}wX False",
      repeat("X ", n));
}

}  // namespace

Family recursion() {
  return {
      .name = "recursion",
      .summary = "a function defined by recursion, unfolded N times",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .growth = [](double n) { return 2 * n; },
      .formula = recursion_formula,
  };
}

}  // namespace ltlrace::family
