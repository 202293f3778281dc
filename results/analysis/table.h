// Tables for people, on a terminal or in Markdown.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ltlrace::results {

struct Table {
  std::vector<std::string> header;
  /// This many columns, from the left, are text. The rest are numbers, aligned on the right.
  std::size_t text_columns = 1;
  /// Each as long as the header.
  std::vector<std::vector<std::string>> rows = {};
};

std::string to_text(const Table& table);
std::string to_markdown(const Table& table);
/// Markdown that shows exactly this text, on one line.
std::string escape_markdown(std::string_view text);
/// `12 ms`, `3.40 s`.
std::string format_seconds(double seconds);

}  // namespace ltlrace::results
