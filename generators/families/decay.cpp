// The paper's first family over the reals.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string decay_formula(std::size_t n) {
  return fmt::format(
      "(c = 1.0) & G(wnext(c) = 10.0 * c)\n& {}((x = c) & G(wnext(x) = x / 10.0) & F(x = 1.0))",
      repeat("X ", n));
}

}  // namespace

Family decay() {
  return {
      .name = "decay",
      .summary = "a real grows tenfold N times, then shrinks back to 1",
      .sort = "Real",
      .verdict = Verdict::Sat,
      .shortest = [](std::size_t n) { return 2 * n + 1; },
      .growth = [](double n) { return 2 * n; },
      .formula = decay_formula,
  };
}

}  // namespace ltlrace::family
