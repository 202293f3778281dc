// The paper's unsatisfiable family: N + 1 rising positive integers sum to at least
// (N + 1)(N + 2) / 2, and the formula asks for one less.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string sum_formula(std::size_t n) {
  const auto rise = [](std::size_t i) {
    return fmt::format("{}(next(x{}) > x{})", repeat("X ", i), i + 1, i);
  };
  const auto keep = [](std::size_t i) { return fmt::format("G(wnext(x{0}) = x{0})", i); };
  const auto name = [](std::size_t i) { return fmt::format("x{}", i); };
  return fmt::format("(x0 > 0)\n& {}\n& {}\n& G({} = {})", join("\n& ", 0, n - 1, rise),
                     join("\n& ", 0, n, keep), join(" + ", 0, n, name), (n + 1) * (n + 2) / 2 - 1);
}

}  // namespace

Family sum() {
  return {
      .name = "sum",
      .summary = "N + 1 rising integers whose sum is one too small",
      .verdict = Verdict::Unsat,
      .growth = [](double n) { return n * (n + 40 + 5 * digits(n)); },
      .formula = sum_formula,
  };
}

}  // namespace ltlrace::family
