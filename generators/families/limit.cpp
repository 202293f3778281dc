// Unsatisfiable by an equality and a sign: N x + (N + 1) e stays N + 1, and e stays positive.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string limit_formula(std::size_t n) {
  return fmt::format(
      "(x = 0.0) & (e = 1.0) & G((wnext(e) = e / {0}.0) & (wnext(x) = x + e))\n& F(x >= {0}.0 / "
      "{1}.0)",
      n + 1, n);
}

}  // namespace

Family limit() {
  return {
      .name = "limit",
      .summary = "the geometric series of ratio 1/(N + 1) never reaches its sum",
      .sort = "Real",
      .verdict = Verdict::Unsat,
      .formula = limit_formula,
  };
}

}  // namespace ltlrace::family
