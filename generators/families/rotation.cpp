// Unsatisfiable by an inequality of degree 2: the distance from the origin never grows.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string rotation_formula(std::size_t n) {
  return fmt::format(
      "(x >= 0.0) & (x <= {0}.0) & (y = 0.0)\n"
      "& G((wnext(x) = 0.6 * x - 0.8 * y) & (wnext(y) = 0.8 * x + 0.6 * y))\n& F(x + y > {1}.0)",
      n, 2 * n);
}

}  // namespace

Family rotation() {
  return {
      .name = "rotation",
      .summary = "a point that turns round the origin stays within N of it",
      .sort = "Real",
      .verdict = Verdict::Unsat,
      .formula = rotation_formula,
  };
}

}  // namespace ltlrace::family
