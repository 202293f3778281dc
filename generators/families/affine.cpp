// Unsatisfiable by affine equalities: x_i is always i times x_1, so the last two never tie again
// once the first has moved.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string affine_formula(std::size_t n) {
  const auto counter = [](std::size_t i) {
    return fmt::format("(x{0} = 0) & G(wnext(x{0}) = x{0} + ({0} * d))", i);
  };
  return fmt::format("{}\n& F((x1 != 0) & (x{} = x{}))", join("\n& ", 1, n + 1, counter), n, n + 1);
}

}  // namespace

Family affine() {
  return {
      .name = "affine",
      .summary = "N + 1 counters of different speeds never draw level",
      .verdict = Verdict::Unsat,
      .growth = [](double n) { return n * (42 + 4 * digits(n + 1)); },
      .formula = affine_formula,
  };
}

}  // namespace ltlrace::family
