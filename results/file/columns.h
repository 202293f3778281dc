// The columns of a result file, in one table that the writer, the reader and the report share.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "results/file/record.h"

namespace ltlrace::results {

/// The first column of every row. It changes only if a column changes its meaning.
inline constexpr std::string_view format_column = "format";
inline constexpr std::uint64_t file_format = 1;

struct Column {
  std::string_view name;
  std::variant<std::string Record::*, std::uint64_t Record::*,
               std::optional<std::uint64_t> Record::*, std::optional<double> Record::*,
               Status Record::*, std::optional<Status> Record::*>
      member;
  /// Whether a file must have this column.
  bool required = false;
};

/// All but `format`, in the order in which they are written.
std::span<const Column> columns();

/// For the titles and cells of added columns: the same guard as format_cell's, which spares
/// numbers.
std::string format_added(const std::string& text);
std::string parse_added(std::string_view cell);

/// The cell, before CSV quoting. Text that a spreadsheet would run as a formula gets a leading `'`.
std::string format_cell(const Record& record, const Column& column);
/// The inverse. Throws Error, which says what is wrong with the cell but not where it is.
void parse_cell(std::string_view cell, const Column& column, Record& record);

}  // namespace ltlrace::results
