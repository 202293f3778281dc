// Reads a recorded log as a witness: CSV with a column for each variable and a row for each state.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/formats/input.h"
#include "engine/logic/problem.h"
#include "engine/logs/cell.h"
#include "engine/witness/witness.h"
#include "support/csv.h"

namespace ltlrace {

/// A table that is in memory as cells.
struct RowSource {
  using Sink = std::function<void(const CsvRow&)>;
  /// For a row's number, its seconds since 1970, if it has a time.
  using Times = std::function<std::optional<Number>(std::uint64_t row)>;

  /// Passes on each row, from the first. Below the titles, the cells at the position `unread`,
  /// which the sink may set, are not kept up to date.
  std::function<void(const Sink&, const std::optional<std::size_t>& unread)> for_each = {};
  /// The value of a cell, by its row's number and its position, if that is quicker to tell than its
  /// text is to read.
  std::function<std::optional<Number>(std::uint64_t row, std::size_t position)> number = {};
  /// Empty unless the column at this position is known to hold times.
  std::function<Times(std::size_t position)> times = {};

  explicit operator bool() const { return static_cast<bool>(for_each); }
};

/// Takes a column for each variable and constant that occurs in the formula, and ignores the rest.
/// Numbers are exact. Without `decimal_sign`, a number like `1,234` is read as the other numbers
/// show it to be meant. Throws InputError, with the row and the column, for whatever is missing,
/// malformed or could be read in two ways. docs/reference/logs.md has the rules.
Witness read_log(std::string_view bytes, const std::string& name, const Problem& problem,
                 std::optional<DecimalSign> decimal_sign = std::nullopt);

/// The same for a model, whose reader says which columns a log may leave out or leave empty. The
/// model's helpers are left to `settle_helpers`. It may add to the problem's warnings.
Witness read_log(std::string_view bytes, const std::string& name, Input& model,
                 std::optional<DecimalSign> decimal_sign = std::nullopt);
Witness read_log(const RowSource& rows, const std::string& name, Input& model,
                 std::optional<DecimalSign> decimal_sign = std::nullopt);

}  // namespace ltlrace
