// Unsatisfiable by one bound for each phase: in stage i, x is at least i.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string stages_formula(std::size_t n) {
  return fmt::format("(x = 0) &\n{}(x < {}){}", repeat("((next(x) >= x) U ((next(x) > x) & X\n", n),
                     n, repeat("))", n));
}

}  // namespace

Family stages() {
  return {
      .name = "stages",
      .summary = "N nested untils, each left by a rise, cannot end below N",
      .verdict = Verdict::Unsat,
      .growth = [](double n) { return 39 * n; },
      .formula = stages_formula,
  };
}

}  // namespace ltlrace::family
