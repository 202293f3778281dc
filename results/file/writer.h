// Appends records to a result file, so that a crash of the program loses no finished run. Rows are
// not synced, so a crash of the machine may lose the last ones.
#pragma once

#include <cstdint>
#include <functional>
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
  /// Creates the file and its folder, and writes the header, with `added_columns` after our own.
  /// Resume keeps the finished rows, which read_records(path) then gives, and drops a half-written
  /// one. A file that lacks columns gains them, in one step that a crash cannot split. A file that
  /// holds only this header is never refused.
  /// Throws Error if the file is refused, is being written by another process, or cannot be
  /// written or resumed, and for a title that has a fault_of_added_title().
  Writer(std::string path, IfExists if_exists, const std::vector<std::string>& added_columns = {});

  /// The row is in the file when this returns. If it cannot be written, as on a full disk, this
  /// throws Error, and the file ends with the row before. If `record.added` has a column that the
  /// file lacks, the whole file is rewritten with it, which a pipe does not allow.
  void append(const Record& record);

  /// Writes every row again as `change` leaves it, in one step that a crash cannot split. What went
  /// into a pipe stays as it is.
  void amend(const std::function<void(Record&)>& change);

  /// Whether resuming dropped a half-written row.
  bool dropped_partial_row() const { return dropped_partial_row_; }

 private:
  void add_column(const std::string& title);
  void resume();
  /// Writes the file's first `rows_` rows again, under today's header.
  void rewrite();

  File file_;
  std::vector<std::string> added_columns_;
  std::uint64_t rows_ = 0;
  bool dropped_partial_row_ = false;
};

/// The lines of a result file.
std::string header_line(const std::vector<std::string>& added_columns);
std::string record_line(const Record& record, const std::vector<std::string>& added_columns);

/// A whole result file, as text.
std::string to_csv(const std::vector<Record>& records,
                   const std::vector<std::string>& added_columns = {});

}  // namespace ltlrace::results
