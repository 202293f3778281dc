// Numbers, truth values and names as spreadsheets and loggers write them, in any locale.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "engine/logic/number.h"

namespace ltlrace {

enum class DecimalSign : std::uint8_t { Point, Comma };

}  // namespace ltlrace

namespace ltlrace::witness {

struct CellNumber {
  Number value;
  /// The `.` or `,` that is certainly its decimal sign, and that certainly groups its thousands.
  char decimal_sign = 0;
  char group_sign = 0;
  /// The sign in a number like `1,234`, which may be either. `value` takes it as the decimal sign.
  char ambiguous_sign = 0;
  /// It has the form `1.23457E+11`, to which a spreadsheet rounds a whole number that is too long.
  bool looks_rounded = false;
};

/// Reads `-12`, `0,5`, `1.5e-3`, `1 234,5`, `1,234,567` and `2/3` exactly. Nothing for other text,
/// or an exponent beyond 400.
std::optional<CellNumber> parse_cell_number(std::string_view cell);

enum class SignMeaning : std::uint8_t { Decimal, Thousands };

/// Settles what an ambiguous sign means, from the other numbers of a file.
class NumberStyle {
 public:
  NumberStyle() = default;
  /// With the decimal sign, if the user has said which it is.
  explicit NumberStyle(std::optional<DecimalSign> declared) {
    if (declared) declared_ = declared == DecimalSign::Point ? '.' : ',';
  }

  /// Notes what the number shows. Returns false if it contradicts the declared sign.
  bool observe(const CellNumber& number);
  /// In a file with this delimiter, and in a column whose own numbers show the style `column`.
  /// Nothing if the numbers do not show it, or show both.
  std::optional<SignMeaning> meaning_of(char sign, char delimiter, const NumberStyle& column) const;

 private:
  char declared_ = 0;
  /// The signs that were seen in each role.
  std::set<char> decimal_signs_;
  std::set<char> group_signs_;
};

/// Reads words like `TRUE`, `no` and `Wahr`, but not numbers.
std::optional<bool> parse_cell_truth(std::string_view cell);

/// The position of the cell among the names. Letter case counts only where it tells them apart.
std::optional<std::int64_t> find_cell_name(std::string_view cell,
                                           std::span<const std::string> names);

}  // namespace ltlrace::witness
