// A deep model whose steps are given by inequalities alone.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string drift_formula(std::size_t n) {
  return fmt::format("(x = 0) & G((wnext(x) > x) & (wnext(x) <= x + 3)) & F(x = {})", 3 * n - 1);
}

}  // namespace

Family drift() {
  return {
      .name = "drift",
      .summary = "a counter rises by at most 3 at each step, up to 3N - 1",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = drift_formula,
  };
}

}  // namespace ltlrace::family
