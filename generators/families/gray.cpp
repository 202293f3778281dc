// A counter of N bits feeds a register with its Gray code, as the pointer of a queue between two
// clocks does. The register never changes in two bits at once, even when the counter wraps. The
// proof must find that the register is the code of the counter, and reason about carries.
#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string gray_formula(std::size_t n) {
  return fmt::format(
      "var count, code, changed : Bits[{}];\n"
      "define encoded(w) := bvxor(w, bvlshr(w, 1));\n"
      "(count = 0) & (code = 0) & (changed = 0)\n"
      "& G(wnext(count) = (if tick then count + 1 else count))\n"
      "& G(wnext(code) = (if tick then encoded(count + 1) else code))\n"
      "& G(wnext(changed) = bvxor(code, wnext(code)))\n"
      "& F(bvand(changed, changed - 1) != 0)",
      n);
}

}  // namespace

Family gray() {
  return {
      .name = "gray",
      .summary = "the Gray code of an N-bit counter changes in one bit at a time",
      .verdict = Verdict::Unsat,
      .formula = gray_formula,
      .most = 65'536,
      .yields_name = true,
  };
}

}  // namespace ltlrace::family
