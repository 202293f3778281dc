// Unsatisfiable by a congruence: x stays even. No bound on x helps, since it moves both ways.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string parity_formula(std::size_t n) {
  const auto step = [](std::size_t i) {
    return fmt::format("(wnext(x) = x + {0}) | (wnext(x) = x - {0})", 2 * i);
  };
  return fmt::format("(x = 0)\n& G({})\n& F(x = {})", join("\n  | ", 1, n, step), 2 * n + 1);
}

}  // namespace

Family parity() {
  return {
      .name = "parity",
      .summary = "N even steps, up or down, never reach an odd number",
      .verdict = Verdict::Unsat,
      .growth = [](double n) { return n * (41 + 2 * digits(2 * n)); },
      .formula = parity_formula,
  };
}

}  // namespace ltlrace::family
