#include "results/analysis/table.h"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::results {
namespace {

using Row = std::vector<std::string>;

std::vector<std::size_t> column_widths(const Table& table) {
  std::vector<std::size_t> widths(table.header.size());
  const auto widen = [&](const Row& row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], display_width(one_line(row[i])));
    }
  };
  widen(table.header);
  std::for_each(table.rows.begin(), table.rows.end(), widen);
  return widths;
}

std::string text_line(const Row& row, const std::vector<std::size_t>& widths, std::size_t left) {
  std::string line;
  for (std::size_t i = 0; i < row.size(); ++i) {
    const std::string cell = one_line(row[i]);
    const std::string padding(widths[i] - display_width(cell), ' ');
    line += (i < left ? cell + padding : padding + cell) + "  ";
  }
  return line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
}

std::string markdown_line(const Row& row) {
  std::string line = "|";
  for (const std::string& cell : row) line += ' ' + escape_markdown(cell) + " |";
  return line + '\n';
}

}  // namespace

std::string to_text(const Table& table) {
  const auto widths = column_widths(table);
  std::string text = text_line(table.header, widths, table.text_columns);
  for (const Row& row : table.rows) text += text_line(row, widths, table.text_columns);
  return text;
}

std::string to_markdown(const Table& table) {
  std::string text = markdown_line(table.header) + '|';
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    text += i < table.text_columns ? "---|" : "--:|";
  }
  text += '\n';
  for (const Row& row : table.rows) text += markdown_line(row);
  return text;
}

std::string escape_markdown(std::string_view text) {
  std::string escaped;
  for (const char c : one_line(text)) {
    if (c == '<') {
      escaped += "&lt;";
    } else if (c == '&') {
      escaped += "&amp;";
    } else {
      if (std::string_view("\\`*_[]>|~$#@").find(c) != std::string_view::npos) escaped += '\\';
      escaped += c;
    }
  }
  return escaped;
}

std::string format_seconds(double seconds) {
  if (seconds < 0.9995) return fmt::format("{:.{}f} ms", seconds * 1000, seconds < 0.01 ? 1 : 0);
  return fmt::format("{:.{}f} s", seconds, seconds < 100 ? 2 : 0);
}

}  // namespace ltlrace::results
