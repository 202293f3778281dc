#include "engine/syntax/tokens/numeral.h"

#include <cctype>
#include <charconv>
#include <cstdlib>

#include "engine/logic/bits.h"
#include "engine/syntax/tokens/limits.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

/// An exponent up to this one costs about what its text does.
constexpr std::size_t small_exponent = 100;

}  // namespace

bool has_radix(std::string_view text) {
  return text.size() > 2 && (text.starts_with("0x") || text.starts_with("0b")) &&
         std::isxdigit(static_cast<unsigned char>(text[2])) != 0;
}

std::size_t written_width(const Token& numeral) {
  if (!has_radix(numeral.text)) return 0;
  return (numeral.text.size() - 2) * (numeral.text[1] == 'x' ? 4 : 1);
}

bool is_decimal(const Token& numeral) {
  return !has_radix(numeral.text) && numeral.text.find_first_of(".eE") != std::string_view::npos;
}

Number NumeralReader::value(const Token& numeral) {
  if (has_radix(numeral.text)) {
    if (written_width(numeral) > max_bit_width)
      source_.fail(numeral.begin, "this numeral is wider than the limit of 65,536 bits");
    const auto number = parse_digits(numeral.text.substr(2), numeral.text[1] == 'x' ? 16 : 2);
    if (!number)
      source_.fail(numeral.begin, quote(numeral.text) + " is no numeral, such as 0x1F or 0b101");
    return *number;
  }
  if (!is_decimal(numeral)) return Number::parse(numeral.text).value();
  std::string digits(numeral.text.substr(0, numeral.text.find_first_of("eE")));
  std::int64_t scale = exponent(numeral, numeral.text.substr(digits.size()));
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    scale -= static_cast<std::int64_t>(digits.size() - point);
  }
  const Number power = Number::power(10, static_cast<std::size_t>(std::abs(scale)));
  return scale < 0 ? Number::parse(digits).value() / power : Number::parse(digits).value() * power;
}

/// `text` is empty, or like `e-3`.
std::int64_t NumeralReader::exponent(const Token& numeral, std::string_view text) {
  if (text.empty()) return 0;
  const std::size_t first_digit = text.find_first_of("0123456789");
  std::size_t size = 0;
  const bool fits = std::from_chars(text.begin() + first_digit, text.end(), size).ec == std::errc();
  if (!fits || size > max_exponent) {
    source_.fail(numeral.begin, "the exponent is beyond the limit of 100,000");
  }
  exponent_sum_ += size > small_exponent ? size : 0;
  if (exponent_sum_ > max_exponent_sum) {
    source_.fail(numeral.begin, "the exponents so far add up to more than the limit of 50,000,000");
  }
  const bool negative = first_digit > 1 && text[1] != '+';
  return static_cast<std::int64_t>(size) * (negative ? -1 : 1);
}

}  // namespace ltlrace::syntax
