#include "engine/logic/decimal.h"

#include <algorithm>
#include <charconv>

namespace ltlrace {
namespace {

std::size_t skip_digits(std::string_view text, std::size_t from) {
  return std::min(text.find_first_not_of("0123456789", from), text.size());
}

/// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

/// A numeral without an exponent whose digits fit a machine word, as most in a log do.
std::optional<Number> short_decimal(std::string_view numeral) {
  constexpr std::size_t most_digits = 18;
  if (numeral.size() > most_digits) return std::nullopt;
  std::int64_t digits = 0;
  std::int64_t scale = 0;  // Until the point.
  for (const char sign : numeral) {
    if ((sign | 32) == 'e') return std::nullopt;
    scale = sign == '.' ? 1 : 10 * scale;
    if (sign != '.') digits = 10 * digits + (sign - '0');
  }
  return Number(digits) / std::max<std::int64_t>(scale, 1);
}

}  // namespace

std::size_t numeral_size(std::string_view text) {
  std::size_t size = skip_digits(text, 0);
  if (text.substr(size).starts_with('.')) {
    const std::size_t end = skip_digits(text, size + 1);
    if (end > 1) size = end;
  }
  if (size == 0 || size == text.size() || (text[size] | 32) != 'e') return size;
  std::string_view exponent = text.substr(size + 1);
  take_sign(exponent);
  const std::size_t digits = skip_digits(exponent, 0);
  return digits == 0 ? size : text.size() - exponent.size() + digits;
}

std::optional<Number> parse_decimal(std::string_view text) {
  const bool negative = take_sign(text);
  if (text.empty() || text.size() > max_digits || numeral_size(text) != text.size()) return {};
  if (const std::optional<Number> number = short_decimal(text))
    return negative ? -*number : *number;
  std::string digits(text.substr(0, text.find_first_of("eE")));
  Number scale = negative ? -1 : 1;
  if (digits.size() < text.size()) {
    std::string_view written = text.substr(digits.size() + 1);
    const bool small = take_sign(written);
    std::size_t exponent = 0;
    const auto failure = std::from_chars(written.begin(), written.end(), exponent).ec;
    if (failure != std::errc() || exponent > max_digits) return {};
    scale = small ? scale / Number::power(10, exponent) : scale * Number::power(10, exponent);
  }
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    scale = scale / Number::power(10, digits.size() - point);
  }
  return Number::parse(digits).value() * scale;
}

std::string decimal_text(const Number& value) {
  constexpr std::size_t most_places = 24;
  Number scaled = value.abs();
  std::size_t places = 0;
  for (; !scaled.is_integer() && places < most_places; ++places) scaled *= 10;
  if (places == 0 || !scaled.is_integer()) return value.str();
  std::string digits = scaled.str();
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  digits.insert(digits.size() - places, 1, '.');
  return value.sign() < 0 ? "-" + digits : digits;
}

}  // namespace ltlrace
