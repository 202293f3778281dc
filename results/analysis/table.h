// Tables for people, on a terminal, in Markdown or in LaTeX; and as CSV.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ltlrace::results {

struct Table {
  std::vector<std::string> header;
  /// This many columns, from the left, are text. The rest are numbers, aligned on the right.
  std::size_t text_columns = 1;
  /// Each as long as the header.
  std::vector<std::vector<std::string>> rows = {};
  /// A title above each column's own, or none. Neighbours with the same one share it.
  std::vector<std::string> groups = {};
  /// The row and the column of each cell in bold type.
  std::set<std::pair<std::size_t, std::size_t>> bold = {};
  /// This many rows at the end are set off by a rule.
  std::size_t summary_rows = 0;
};

void remove_column(Table& table, std::size_t column);

std::string to_text(const Table& table);
std::string to_markdown(const Table& table);
/// A `tabular`, for a document that uses the package booktabs.
std::string to_latex(const Table& table);
std::string to_csv(const Table& table);
/// Markdown that shows exactly this text, on one line.
std::string escape_markdown(std::string_view text);
/// `12 ms`, `3.40 s`.
std::string format_seconds(double seconds);
/// With two digits at least, so that a ratio of 0.004 is not shown as zero.
std::string format_ratio(double ratio);

}  // namespace ltlrace::results
