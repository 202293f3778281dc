#include "results/analysis/table.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "results/analysis/latex.h"
#include "results/file/columns.h"
#include "support/csv.h"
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

std::string group_of(const Table& table, std::size_t column) {
  return column < table.groups.size() ? table.groups[column] : "";
}

// For formats that have one row of titles.
Row full_titles(const Table& table) {
  Row titles = table.header;
  for (std::size_t i = 0; i < titles.size(); ++i) {
    if (!group_of(table, i).empty()) titles[i].insert(0, group_of(table, i) + ": ");
  }
  return titles;
}

// `position` is that among the rows, and past them for the header.
std::string markdown_line(const Table& table, const Row& row, std::size_t position) {
  std::string line = "|";
  for (std::size_t i = 0; i < row.size(); ++i)
    line += fmt::format(" {1}{0}{1} |", escape_markdown(row[i]),
                        table.bold.contains({position, i}) ? "**" : "");
  return line + '\n';
}

std::string latex_line(const Table& table, const Row& row, std::size_t position) {
  std::string line;
  for (std::size_t i = 0; i < row.size(); ++i) {
    std::string cell;
    const bool is_number = i >= table.text_columns && position < table.rows.size();
    for (const char c : escape_latex(row[i]))
      cell += is_number && c == '-' ? "$-$" : std::string(1, c);
    if (table.bold.contains({position, i})) cell = fmt::format("\\textbf{{{}}}", cell);
    line += (i == 0 ? "" : " & ") + cell;
  }
  return line + " \\\\\n";
}

std::string latex_groups(const Table& table) {
  Row cells;
  std::string rules;
  for (std::size_t first = 0, end = 0; first < table.header.size(); first = end) {
    const std::string group = group_of(table, first);
    for (end = first + 1; !group.empty() && group_of(table, end) == group;) ++end;
    cells.push_back(group.empty() ? ""
                                  : fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", end - first,
                                                escape_latex(group)));
    if (!group.empty()) rules += fmt::format("\\cmidrule(lr){{{}-{}}}", first + 1, end);
  }
  return rules.empty() ? "" : fmt::format("{} \\\\\n{}\n", fmt::join(cells, " & "), rules);
}

}  // namespace

void remove_column(Table& table, std::size_t column) {
  const auto remove = [&](Row& row) {
    if (column < row.size()) row.erase(row.begin() + static_cast<std::ptrdiff_t>(column));
  };
  remove(table.header);
  remove(table.groups);
  std::ranges::for_each(table.rows, remove);
  for (const auto& [row, at] : std::exchange(table.bold, {})) {
    if (at != column) table.bold.emplace(row, at > column ? at - 1 : at);
  }
}

std::string to_text(const Table& table) {
  const auto widths = column_widths(table);
  std::string text = text_line(table.header, widths, table.text_columns);
  for (const Row& row : table.rows) text += text_line(row, widths, table.text_columns);
  return text;
}

std::string to_markdown(const Table& table) {
  std::string text = markdown_line(table, full_titles(table), table.rows.size()) + '|';
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    text += i < table.text_columns ? "---|" : "--:|";
  }
  text += '\n';
  for (std::size_t i = 0; i < table.rows.size(); ++i)
    text += markdown_line(table, table.rows[i], i);
  return text;
}

std::string to_latex(const Table& table) {
  std::string text = fmt::format(
      "{} It needs \\usepackage{{booktabs}}.\n\\begin{{tabular}}{{{}{}}}\n\\toprule\n{}{}",
      latex_signature, std::string(table.text_columns, 'l'),
      std::string(table.header.size() - table.text_columns, 'r'), latex_groups(table),
      latex_line(table, table.header, table.rows.size()));
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    if (i == 0 || i + table.summary_rows == table.rows.size()) text += "\\midrule\n";
    text += latex_line(table, table.rows[i], i);
  }
  return text + "\\bottomrule\n\\end{tabular}%\n";
}

std::string to_csv(const Table& table) {
  const auto line = [](Row row) {
    std::ranges::transform(row, row.begin(), format_added);
    return csv_line(row);
  };
  std::string text = line(full_titles(table));
  for (const Row& row : table.rows) text += line(row);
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

std::string format_ratio(double ratio) {
  const int decimals = ratio >= 99.95 ? 0 : ratio >= 9.995 ? 1 : 2;
  return fmt::format("{:.{}f}", ratio,
                     ratio < 0.1 ? 1 - int(std::floor(std::log10(ratio))) : decimals);
}

std::string format_seconds(double seconds) {
  if (seconds < 0.9995) return fmt::format("{:.{}f} ms", seconds * 1000, seconds < 0.01 ? 1 : 0);
  return fmt::format("{:.{}f} s", seconds, seconds < 100 ? 2 : 0);
}

}  // namespace ltlrace::results
