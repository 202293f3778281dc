// Numbers as models write them, and as their readers like to see them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "engine/logic/number.h"

namespace ltlrace {

/// The most digits of a numeral, and its greatest exponent: enough for any of Java's doubles.
inline constexpr std::size_t max_digits = 400;

/// The length of the unsigned numeral that `text` starts with: `12`, `0.5`, `.5` or `1.0E-7`.
std::size_t numeral_size(std::string_view text);
/// The exact value, if all of `text` is a numeral within the limits, with or without a sign.
std::optional<Number> parse_decimal(std::string_view text);
/// `12.5` where a short decimal is exact, and else `1/3`.
std::string decimal_text(const Number& value);

}  // namespace ltlrace
