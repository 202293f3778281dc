// The columns of a result file, in one table that the writer, the reader and the report share.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "results/file/record.h"

namespace ltlrace::results {

/// The first column of every row. It changes only if a column changes its meaning.
inline constexpr std::string_view format_column = "format";
inline constexpr std::uint64_t file_format = 1;

enum class Presence : std::uint8_t {
  Optional,
  /// A file must have this column.
  Required,
  /// Optional, and newer than release 0.1, whose users may have given the name to a column of
  /// theirs.
  Recent,
};

struct Column {
  std::string_view name;
  std::variant<std::string Record::*, std::uint64_t Record::*,
               std::optional<std::uint64_t> Record::*, std::optional<double> Record::*,
               Status Record::*, std::optional<Status> Record::*>
      member;
  Presence presence = Presence::Optional;
};

/// All but `format`, in the order in which they are written.
std::span<const Column> columns();
/// In any letter case. Null if it is none of ours.
const Column* find_column(std::string_view title);
/// Why a further column cannot have this title, if it cannot.
std::optional<std::string> fault_of_added_title(std::string_view title);

/// For the titles and cells of added columns: the same guard as format_cell's, which spares
/// numbers.
std::string format_added(const std::string& text);
std::string parse_added(std::string_view cell);

/// The cell, before CSV quoting. Text that a spreadsheet would run as a formula gets a leading `'`.
std::string format_cell(const Record& record, const Column& column);
/// The inverse. Throws Error, which says what is wrong with the cell but not where it is.
void parse_cell(std::string_view cell, const Column& column, Record& record);

}  // namespace ltlrace::results
