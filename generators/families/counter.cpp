// The paper's first family over the integers.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string counter_formula(std::size_t n) {
  return fmt::format("(x = 0) & G(wnext(x) = x + 1) & F(x = {})", n);
}

}  // namespace

Family counter() {
  return {
      .name = "counter",
      .summary = "an integer counts from 0 to N",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = counter_formula,
  };
}

}  // namespace ltlrace::family
