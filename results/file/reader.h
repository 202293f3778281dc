// Reads result files: our own, and those that a spreadsheet has saved again.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

#include "results/file/record.h"

namespace ltlrace::results {

/// What a file held besides its records.
struct FileInfo {
  /// The columns that are not ours, in the file's order.
  std::vector<std::string> added_columns;
  /// The file ended in a half-written row, which was left out.
  bool cut_short = false;
  /// If the last record's row has no line end, its last column, whose cell may thus be cut.
  std::string unterminated_column = {};
  std::uint64_t rows = 0;
  /// More than one where files with different columns were joined.
  std::uint64_t headers = 0;
  /// The first row that was not UTF-8, and so was read as Windows-1252. 0 if there is none.
  std::uint64_t guessed_row = 0;
};

using RecordSink = std::function<void(Record&&)>;

/// Passes each record to `sink`, in constant memory. Takes UTF-8, UTF-16 and Windows-1252; commas,
/// semicolons and tabs; decimal commas; any line ends; blank rows; a title above the header; and
/// columns in any order.
/// Throws Error, naming the row and the column, for anything that it cannot read exactly.
FileInfo read_records(const std::string& path, const RecordSink& sink);
/// The same from a stream, which messages call `name`.
FileInfo read_records(std::istream& input, const std::string& name, const RecordSink& sink);

/// The most that one command keeps in memory, over all its files.
inline constexpr std::uint64_t max_result_bytes = std::uint64_t{1} << 30;
/// Of whole records, which take about 1 KB each.
inline constexpr std::uint64_t max_result_rows = 4'000'000;

/// Reads files, pipes too, whose records are to stay in memory.
class LimitedReader {
 public:
  /// Throws Error at once if the files that have a size are too large together.
  explicit LimitedReader(const std::vector<std::string>& paths,
                         std::uint64_t most_bytes = max_result_bytes);
  /// As read_records. Throws Error when all that was read passes the limit.
  FileInfo read(const std::string& path, const RecordSink& sink);

 private:
  void check(const std::string& path, std::uint64_t bytes) const;

  std::uint64_t most_bytes_;
  std::uint64_t bytes_ = 0;
};

/// A whole file in memory.
struct ResultFile {
  std::string path;
  FileInfo info;
  std::vector<Record> records;
};

/// What the user should know of how the file was read. Each lacks its final full stop.
std::vector<std::string> warnings_of(const ResultFile& file);

/// Each once, in the order of the files.
std::vector<std::string> added_columns_of(const std::vector<ResultFile>& files);

/// These throw Error past max_result_bytes or max_result_rows.
ResultFile read_file(const std::string& path);
std::vector<ResultFile> read_files(const std::vector<std::string>& paths);

}  // namespace ltlrace::results
