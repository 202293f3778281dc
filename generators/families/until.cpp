// A deep model with no G: the steps are the left side of an until.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string until_formula(std::size_t n) {
  return fmt::format("(x = 0) & (y = {}) & (((next(x) = x + 3) & (next(y) = y + 1)) U (x = y))",
                     2 * n);
}

}  // namespace

Family until() {
  return {
      .name = "until",
      .summary = "two counters step until they meet, after N steps",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = until_formula,
  };
}

}  // namespace ltlrace::family
