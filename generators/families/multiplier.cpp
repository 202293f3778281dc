// A shift-and-add multiplier of two N-bit numbers takes one bit of a factor in each step. The goal
// is a product of 2N bits whose highest bit is set. Both factors must then have their highest bits
// set, so the multiplier is done only after N steps.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string multiplier_formula(std::size_t n) {
  return fmt::format(
      "var factor : Bits[{0}];\nvar addend, product : Bits[{1}];\n"
      "(product = 0) & (extract({2}, {0}, addend) = 0)\n"
      "& G(wnext(product) = (if bvand(factor, 1) = 1 then product + addend else product))\n"
      "& G(wnext(addend) = bvshl(addend, 1) & wnext(factor) = bvlshr(factor, 1))\n"
      "& F(factor = 0 & bvslt(product, 0))",
      n, 2 * n, 2 * n - 1);
}

}  // namespace

Family multiplier() {
  return {
      .name = "multiplier",
      .summary = "a shift-and-add multiplier of N bits fills all 2N bits of its product",
      .least = 2,
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .formula = multiplier_formula,
      .most = 32'768,
      .yields_name = true,
  };
}

}  // namespace ltlrace::family
