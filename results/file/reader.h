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

ResultFile read_file(const std::string& path);
std::vector<ResultFile> read_files(const std::vector<std::string>& paths);

}  // namespace ltlrace::results
