// CSV as rows of cells, whatever they mean.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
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
};

/// Passes on each row that is not blank. Finds the encoding from the byte-order mark, and the
/// delimiter from the header. Throws CsvError, naming the input `name`, if it is not CSV.
void read_csv(std::istream& input, const std::string& name,
              const std::function<void(const CsvRow&)>& sink);

/// One row with its line end, quoted where need be.
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace ltlrace
