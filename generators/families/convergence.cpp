// State k holds 2 - 2^(1 - k), so the goal is met once 2^(k - 1) passes 10^N.
#include <cmath>

#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string convergence_formula(std::size_t n) {
  return fmt::format(
      "(x = 0.0) & (e = 1.0) & G((wnext(e) = e / 2.0) & (wnext(x) = x + e))\n& F(x > 2.0 - (1.0 / "
      "1{}.0))",
      repeat("0", n));
}

}  // namespace

Family convergence() {
  return {
      .name = "convergence",
      .summary = "1 + 1/2 + 1/4 + ... comes within 10^-N of 2",
      .sort = "Real",
      .verdict = Verdict::Sat,
      .shortest =
          [](std::size_t n) {
            return static_cast<std::size_t>(static_cast<long double>(n) * std::log2(10.0L)) + 3;
          },
      .growth = [](double n) { return n; },
      .formula = convergence_formula,
  };
}

}  // namespace ltlrace::family
