// The same count as `counter`, in binary, to weigh propositions against arithmetic.
#include <bit>

#include "generators/text.h"

namespace ltlrace::family {
namespace {

std::string bit(std::size_t i) { return fmt::format("b{}", i); }

std::string value(std::size_t n, std::size_t top) {
  return join(" & ", 0, top,
              [n](std::size_t i) { return ((n >> i) % 2 == 1 ? "" : "!") + bit(i); });
}

std::string bit_counter_formula(std::size_t n) {
  const std::size_t top = static_cast<std::size_t>(std::bit_width(n)) - 1;
  const auto flip = [](std::size_t i) {
    const std::string carry = i == 0 ? "True" : join(" & ", 0, i - 1, bit);
    return fmt::format("G((X True) -> (((X b{0}) <-> (!b{0})) <-> ({1})))", i, carry);
  };
  return fmt::format("{}\n& {}\n& F({})", value(0, top), join("\n& ", 0, top, flip), value(n, top));
}

}  // namespace

Family bit_counter() {
  return {
      .name = "bit-counter",
      .summary = "a binary counter, in propositions alone, counts from 0 to N",
      .verdict = Verdict::Sat,
      .shortest = one_more,
      .growth = [](double n) { return 50 * digits(n) * digits(n); },
      .formula = bit_counter_formula,
  };
}

}  // namespace ltlrace::family
