// The limits on a formula's text. docs/reference/language.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ltlrace {

/// The most brackets, and the most operators, that may stand one inside another.
inline constexpr std::size_t max_nesting = 2'000'000;
/// The most nodes that further instances of defines with parameters may add to a formula.
inline constexpr std::size_t max_define_growth = 2'000'000;
/// The greatest count of X, wX, Y or Z inside a quantifier, where it is always written out.
inline constexpr std::int64_t max_quantified_steps = 1'000;
/// The greatest exponent of a numeral, and the greatest sum of those above 100 in one text.
inline constexpr std::size_t max_exponent = 100'000;
inline constexpr std::size_t max_exponent_sum = 50'000'000;

}  // namespace ltlrace
