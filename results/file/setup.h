// The set-up of a run: the columns that say what was measured, where, and under which limits. Rows
// that differ in one of them are different measurements, even under the same names.
#pragma once

#include <array>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "results/file/record.h"

namespace ltlrace::results {

/// What a configuration's name stood for.
inline constexpr std::array<std::string_view, 3> program_columns = {"version", "solver_version",
                                                                    "setup"};
/// The conditions that it ran under. `host` is not among them, as a cluster has many equal ones.
inline constexpr std::array<std::string_view, 4> condition_columns = {
    "timeout_s", "memory_limit_mb", "cores", "cpu"};

/// A configuration's name with the options of each member in alphabetical order, as their order
/// means nothing.
std::string with_sorted_options(std::string_view config);

bool agree(const Record& first, const Record& second, std::string_view column);
/// The records' cells in one column, for a message. Of long cells, such as commands, the words that
/// all begin or end with are left out.
std::vector<std::string> contrasted_cells(const std::vector<const Record*>& records,
                                          std::string_view column);

/// `timeout_s: 10 and 60`, for each of the columns in which the records differ.
std::vector<std::string> differences(const Record& first, const Record& second,
                                     std::span<const std::string_view> columns);

/// Finds the configurations whose runs differ in the program or the conditions. Its memory grows
/// with the configurations, not with the runs.
class SetupCheck {
 public:
  void add(const Record& record);
  /// `the runs of a/z3 differ in timeout_s: 10 and 60`. Configurations that differ in the same way
  /// share a line.
  std::vector<std::string> warnings() const;

 private:
  struct Seen {
    Record first;
    /// The first difference in each column.
    std::map<std::string_view, std::string> differences = {};
  };
  std::map<std::string, Seen> configs_;
};

}  // namespace ltlrace::results
