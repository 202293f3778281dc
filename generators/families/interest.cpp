// A deep model whose numerators and denominators gain digits at every step.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string interest_formula(std::size_t n) {
  return fmt::format(
      "(x = 1.0) & (t = 0.0) & G((wnext(x) = (1.01 * x) + 0.5) & (wnext(t) = t + 1.0))\n"
      "& F((t >= {}.0) & (x > t / 2.0))",
      n);
}

}  // namespace

Family interest() {
  return {
      .name = "interest",
      .summary = "a balance earns 1% and a deposit for N periods",
      .sort = "Real",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = interest_formula,
  };
}

}  // namespace ltlrace::family
