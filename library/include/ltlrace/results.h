// The result files that `ltlrace bench` and `ltlrace frontier` write.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ltlrace/value.h"

namespace ltlrace::v1 {

/// One row. Each member is the column of that name; an empty optional is an empty cell.
struct Run {
  std::string instance;
  std::string family;
  std::optional<std::uint64_t> n;
  std::string config;
  std::uint64_t repetition = 1;
  /// `sat`, `unsat`, `unknown`, `timeout`, `memout`, `error`, `wrong` or `skipped`.
  std::string status;
  std::optional<double> wall_s;
  std::optional<double> cpu_s;
  std::optional<double> peak_mb;
  std::optional<std::uint64_t> effort;
  std::optional<double> timeout_s;
  /// Each cell but `format` that is not empty, by its column's name, as ltlrace would write it.
  /// Added columns are here too.
  std::map<std::string, std::string> cells;
  /// The same cells with their types, in the order of the columns. An empty one is Missing, a time
  /// is a Float, and an added column is Text unless its cell is a number.
  Row row = {};
};

/// Reads a result file, even one that a spreadsheet has saved again. A half-written last row is
/// left out. Throws Error, with the row and the column, for what it cannot read exactly.
std::vector<Run> read_results(const std::string& path);

}  // namespace ltlrace::v1
