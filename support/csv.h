// CSV as rows of cells, whatever they mean.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.h"

namespace ltlrace {

/// The input is not CSV, or cannot be read.
class CsvError : public InputError {
 public:
  using InputError::InputError;
};

struct CsvRow {
  /// From 1, as a spreadsheet shows it.
  std::uint64_t number = 0;
  std::vector<std::string> cells;
  /// False for a last row with no line end after it.
  bool terminated = true;
  /// The input ended inside a quoted cell, which is the last of `cells`.
  bool unclosed_quote = false;
  /// That of the whole input.
  char delimiter = ',';
};

/// The size of the `#`, `//`, `%` or `;` with which the text starts, as a comment does. Else 0.
std::size_t comment_mark_size(std::string_view text);

/// Passes on each row that is not blank, and returns the delimiter. That is found from the header:
/// the line with the most of `expected_titles` in it, or else the first. UTF-16 becomes UTF-8;
/// other bytes are passed on as they are. Throws CsvError, naming the input `name`, if it is not
/// CSV.
char read_csv(std::istream& input, const std::string& name,
              const std::function<void(const CsvRow&)>& sink,
              const std::vector<std::string>& expected_titles = {});

/// Gives the next piece of an input. An empty one is its end.
using ByteSource = std::function<std::string()>;

/// The same, but a row is passed on before the next piece is asked for. The header is sought in the
/// first piece.
char read_csv(const ByteSource& input, const std::string& name,
              const std::function<void(const CsvRow&)>& sink,
              const std::vector<std::string>& expected_titles = {});

/// One row with its line end, quoted where need be.
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace ltlrace
