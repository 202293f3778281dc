// A far model with one loop inside another.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string odometer_formula(std::size_t n) {
  return fmt::format(
      "(low = 0) & (high = 0)\n& G(((low < 4) -> ((wnext(low) = low + 1) & (wnext(high) = high)))\n"
      "  & ((low >= 4) -> ((wnext(low) = 0) & (wnext(high) = high + 1))))\n& F(high = {})",
      n);
}

}  // namespace

Family odometer() {
  return {
      .name = "odometer",
      .summary = "a digit from 0 to 4 carries into a counter N times",
      .verdict = Verdict::Sat,
      .shortest = [](std::size_t n) { return 5 * n + 1; },
      .formula = odometer_formula,
  };
}

}  // namespace ltlrace::family
