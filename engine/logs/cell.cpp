#include "engine/logs/cell.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

#include "support/text.h"

namespace ltlrace::witness {
namespace {

constexpr int max_cell_exponent = 400;

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Returns whether it is a minus.
bool take_sign(std::string_view& text) {
  return !take_prefix(text, "+") && (take_prefix(text, "-") || take_prefix(text, "−"));
}

std::string_view take_digits(std::string_view& text) {
  const auto end = std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; });
  const std::string_view digits = text.substr(0, static_cast<std::size_t>(end - text.begin()));
  text.remove_prefix(digits.size());
  return digits;
}

Number power_of_ten(std::size_t exponent) {
  if (exponent > 18) return Number::power(10, exponent);
  std::int64_t power = 1;
  for (std::size_t i = 0; i < exponent; ++i) power *= 10;
  return power;
}

/// Takes the groups of three digits that may follow `digits`, and appends them. A single group
/// after `.` or `,` is left for the decimals, unless the other sign follows it.
void take_groups(std::string_view& text, std::string& digits, CellNumber& number) {
  if (text.empty() || digits.empty() || digits.size() > 3 || digits[0] == '0') return;
  for (const std::string_view sign : {",", ".", " ", "'", "’", "\u00A0", "\u202F", "\u2009"}) {
    std::string_view rest = text;
    std::string groups;
    for (std::string_view next = rest; take_prefix(next, sign); rest = next) {
      const std::string_view group = take_digits(next);
      if (group.size() != 3) break;
      groups += group;
    }
    if (groups.empty()) continue;
    const bool could_be_decimal = sign == "," || sign == ".";
    if (could_be_decimal && groups.size() == 3 && !rest.starts_with(sign == "," ? '.' : ',')) {
      if (rest.empty()) number.ambiguous_sign = sign[0];
      return;
    }
    if (could_be_decimal) number.group_sign = sign[0];
    digits += groups;
    text = rest;
    return;
  }
}

std::optional<int> take_exponent(std::string_view& text) {
  if (!take_prefix(text, "e") && !take_prefix(text, "E")) return 0;
  const bool negative = take_sign(text);
  const std::string_view digits = take_digits(text);
  int size = 0;
  const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), size);
  if (parsed.ec != std::errc() || size > max_cell_exponent) return std::nullopt;
  return negative ? -size : size;
}

std::optional<CellNumber> parse_unsigned(std::string_view text) {
  if (const auto slash = text.find('/'); slash != std::string_view::npos) {
    // `01/02` is a date.
    if (text.starts_with('0') || text.starts_with('-') || text.substr(slash).starts_with("/0")) {
      return std::nullopt;
    }
    const std::optional<Number> fraction = Number::parse(text);
    return fraction ? std::optional(CellNumber{*fraction}) : std::nullopt;
  }
  CellNumber number;
  std::string digits(take_digits(text));
  take_groups(text, digits, number);
  std::size_t decimals = 0;
  if (text.starts_with('.') || text.starts_with(',')) {
    if (text[0] == number.group_sign) return std::nullopt;
    const char sign = text[0];
    text.remove_prefix(1);
    const std::string_view fraction = take_digits(text);
    digits += fraction;
    decimals = fraction.size();
    if (number.ambiguous_sign == 0 && decimals > 0) number.decimal_sign = sign;
  }
  const bool spreadsheet_style = text.starts_with("E+");
  const std::optional<int> exponent = take_exponent(text);
  if (digits.empty() || !exponent || !text.empty()) return std::nullopt;
  const std::int64_t shift = *exponent - static_cast<std::int64_t>(decimals);
  number.looks_rounded = spreadsheet_style && *exponent >= 11 && shift > 0;
  const Number scale = power_of_ten(static_cast<std::size_t>(std::abs(shift)));
  number.value =
      shift < 0 ? Number::parse(digits).value() / scale : Number::parse(digits).value() * scale;
  return number;
}

}  // namespace

std::optional<CellNumber> parse_cell_number(std::string_view cell) {
  const bool negative = take_sign(cell);
  std::optional<CellNumber> number = parse_unsigned(cell);
  if (number && negative) number->value = -number->value;
  return number;
}

bool NumberStyle::observe(const CellNumber& number) {
  if (number.decimal_sign != 0) decimal_signs_.insert(number.decimal_sign);
  if (number.group_sign != 0) group_signs_.insert(number.group_sign);
  return declared_ == 0 || (number.group_sign != declared_ &&
                            (number.decimal_sign == 0 || number.decimal_sign == declared_));
}

// That the other sign is decimal makes this one a thousands separator only within a column: columns
// that were pasted together may differ in style.
std::optional<SignMeaning> NumberStyle::meaning_of(char sign, char delimiter,
                                                   const NumberStyle& column) const {
  if (declared_ != 0) return sign == declared_ ? SignMeaning::Decimal : SignMeaning::Thousands;
  const char other = sign == '.' ? ',' : '.';
  if (group_signs_.contains(sign)) {
    if (decimal_signs_.contains(sign) || group_signs_.contains(other)) return std::nullopt;
    return SignMeaning::Thousands;
  }
  if (decimal_signs_.contains(other)) {
    const bool settled = column.decimal_signs_.contains(other) && !decimal_signs_.contains(sign) &&
                         !group_signs_.contains(other);
    return settled ? std::optional(SignMeaning::Thousands) : std::nullopt;
  }
  // Commas between the cells go with decimal points.
  if (decimal_signs_.contains(sign) || group_signs_.contains(other) ||
      (sign == '.' && delimiter == ',')) {
    return SignMeaning::Decimal;
  }
  return std::nullopt;
}

std::optional<bool> parse_cell_truth(std::string_view cell) {
  // Then those of spreadsheets in German, French, Spanish, Italian, Portuguese and Dutch.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 11> words = {
      {{"true", "false"},
       {"t", "f"},
       {"yes", "no"},
       {"y", "n"},
       {"on", "off"},
       {"wahr", "falsch"},
       {"vrai", "faux"},
       {"verdadero", "falso"},
       {"vero", "falso"},
       {"verdadeiro", "falso"},
       {"waar", "onwaar"}}};
  const std::string word = lower_case(cell);
  for (const auto& [yes, no] : words) {
    if (word == yes || word == no) return word == yes;
  }
  return std::nullopt;
}

std::optional<std::int64_t> find_cell_name(std::string_view cell,
                                           std::span<const std::string> names) {
  if (const auto found = std::ranges::find(names, cell); found != names.end())
    return found - names.begin();
  const std::string lower = lower_case(cell);
  const auto alike = [&](const std::string& name) { return lower_case(name) == lower; };
  if (std::ranges::count_if(names, alike) != 1) return std::nullopt;
  return std::ranges::find_if(names, alike) - names.begin();
}

}  // namespace ltlrace::witness
