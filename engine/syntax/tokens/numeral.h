// The exact values of numerals.
#pragma once

#include <cstddef>

#include "engine/logic/number.h"
#include "engine/syntax/tokens/lexer.h"

namespace ltlrace::syntax {

/// Whether the text starts as a hexadecimal or binary numeral does, such as 0x1F or 0b101.
bool has_radix(std::string_view text);
/// How many bits the digits of such a numeral stand for. 0 for any other.
std::size_t written_width(const Token& numeral);
/// Whether the numeral has a point or an exponent, and so is a Real.
bool is_decimal(const Token& numeral);

/// Reads the numerals of one text, and keeps their exponents within the limits.
class NumeralReader {
 public:
  explicit NumeralReader(const Source& source) : source_(source) {}
  Number value(const Token& numeral);

 private:
  std::int64_t exponent(const Token& numeral, std::string_view text);

  const Source& source_;
  std::size_t exponent_sum_ = 0;
};

}  // namespace ltlrace::syntax
