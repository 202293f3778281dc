// Can this running case still end well? A monitor takes the rows of a table as they come, and says
// of each whether its case conforms if it ends there, and whether further rows could change that.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/input.h"
#include "engine/logs/event.h"
#include "ltlrace/monitor.h"
#include "support/csv.h"

namespace ltlrace::monitoring {

using Seconds = std::chrono::duration<double>;

using v1::Outlook;

struct Options {
  logs::LogOptions log = {};
  /// As for `check_log`.
  bool strict = false;
  /// The CPU time that looking ahead from one row may take.
  Seconds limit{1};
  /// What messages call the table.
  std::string name = "<stdin>";
  logs::WarningSink on_warning = {};
};

/// It runs in the calling thread. Each function throws InputError for bad input, and Unsupported if
/// not even the rows so far can be judged.
class Monitor {
 public:
  Monitor(std::string_view model, const ReadOptions& reading, Options options);
  ~Monitor();

  /// For `read_csv`.
  std::vector<std::string> expected_titles() const;
  /// Those for which no column means the same as one with empty cells.
  std::vector<std::string> optional_titles() const;
  /// Takes the header first. Nothing for that, and for a comment.
  std::optional<Outlook> read(const CsvRow& row);
  /// After the last row: warns of names that no row has had.
  void finish() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace ltlrace::monitoring
