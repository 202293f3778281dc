// Appends records to a result file, so that a crash of the program loses no finished run. Rows are
// not synced, so a crash of the machine may lose the last ones.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "results/file/file.h"
#include "results/file/record.h"

namespace ltlrace::results {

/// What to do with a file that already holds something.
enum class IfExists : std::uint8_t { Refuse, Overwrite, Resume };

/// Holds the file's lock while it lives. Not thread-safe. Child processes do not inherit the file.
class Writer {
 public:
  /// Creates the file and its folder, and writes the header. Resume keeps the finished rows, which
  /// read_records(path) then gives, and drops a half-written one. Throws Error if the file is
  /// refused, is being written by another process, or cannot be written or resumed.
  Writer(std::string path, IfExists if_exists);

  /// The row is in the file when this returns. If it cannot be written, as on a full disk, this
  /// throws Error, and the file ends with the row before.
  void append(const Record& record);

  /// Whether resuming dropped a half-written row.
  bool dropped_partial_row() const { return dropped_partial_row_; }

 private:
  void resume();
  void rewrite_in_our_format();

  File file_;
  std::vector<std::string> added_columns_;
  bool dropped_partial_row_ = false;
};

/// A whole result file, as text.
std::string to_csv(const std::vector<Record>& records,
                   const std::vector<std::string>& added_columns = {});

}  // namespace ltlrace::results
