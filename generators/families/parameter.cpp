// A deep model whose values all depend on one unknown.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string parameter_formula(std::size_t n) {
  return fmt::format(
      "(x = 0) & (i = 0) & (k > 0)\n"
      "& G((wnext(k) = k) & (wnext(x) = x + k) & (wnext(i) = i + 1))\n"
      "& F((i = {}) & (x = {}))",
      n, 7 * n);
}

}  // namespace

Family parameter() {
  return {
      .name = "parameter",
      .summary = "N steps of an unknown size must add up to 7N",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = parameter_formula,
  };
}

}  // namespace ltlrace::family
