// A deep model in which no value is forced.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string choice_formula(std::size_t n) {
  return fmt::format("(x = 0) & G((wnext(x) = x + 1) | (wnext(x) = x + 2)) & F(x = {})", 2 * n - 1);
}

}  // namespace

Family choice() {
  return {
      .name = "choice",
      .summary = "a counter adds 1 or 2 at each step, up to 2N - 1",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = choice_formula,
  };
}

}  // namespace ltlrace::family
