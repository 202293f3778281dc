// Numbers and truth values as spreadsheets and loggers write them, in any locale.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string_view>

#include "engine/logic/number.h"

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
  /// `decimal_sign` is `.` or `,` if the user has said which, and otherwise 0.
  explicit NumberStyle(char decimal_sign) : declared_(decimal_sign) {}

  /// Notes what the number shows. Returns false if it contradicts the declared sign.
  bool observe(const CellNumber& number);
  /// In a file with this delimiter, and in a column whose own numbers show the style `column`.
  /// Nothing if the numbers do not show it, or show both.
  std::optional<SignMeaning> meaning_of(char sign, char delimiter, const NumberStyle& column) const;

 private:
  char declared_;
  /// The signs that were seen in each role.
  std::set<char> decimal_signs_;
  std::set<char> group_signs_;
};

/// Reads words like `TRUE`, `no` and `Wahr`, but not numbers.
std::optional<bool> parse_cell_truth(std::string_view cell);

}  // namespace ltlrace::witness
