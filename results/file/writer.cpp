#include "results/file/writer.h"

#include <algorithm>
#include <fstream>

#include "results/file/columns.h"
#include "results/file/csv.h"
#include "results/file/error.h"
#include "results/file/reader.h"

namespace ltlrace::results {
namespace {

std::string header_line(const std::vector<std::string>& added_columns) {
  std::vector<std::string> cells = {std::string(format_column)};
  for (const Column& column : columns()) cells.emplace_back(column.name);
  for (const std::string& title : added_columns) cells.push_back(format_added(title));
  return csv_line(cells);
}

std::string record_line(const Record& record, const std::vector<std::string>& added_columns) {
  std::vector<std::string> cells = {std::to_string(file_format)};
  for (const Column& column : columns()) cells.push_back(format_cell(record, column));
  for (const std::string& title : added_columns) {
    const auto cell = std::find_if(record.added.begin(), record.added.end(),
                                   [&](const auto& added) { return added.first == title; });
    cells.push_back(cell == record.added.end() ? "" : format_added(cell->second));
  }
  return csv_line(cells);
}

std::string first_bytes(const std::string& path, std::size_t count) {
  std::string bytes(count, '\0');
  std::ifstream input(path, std::ios::binary);
  input.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(static_cast<std::size_t>(input.gcount()));
  return bytes;
}

// The offset after the last line end that is outside quotes.
std::uint64_t end_of_last_row(const std::string& path) {
  std::ifstream input(path, std::ios::binary);
  std::uint64_t offset = 0;
  std::uint64_t end = 0;
  bool quoted = false;
  for (char c = 0; input.get(c);) {
    ++offset;
    if (c == '"') quoted = !quoted;
    if ((c == '\n' || c == '\r') && !quoted) end = offset;
  }
  return end;
}

}  // namespace

Writer::Writer(std::string path, IfExists if_exists) : file_(std::move(path)) {
  if (file_.size() > 0) {
    switch (if_exists) {
      case IfExists::Refuse:
        throw Error(file_.path() +
                    " already exists; add --resume to go on with it, or --overwrite to replace it");
      case IfExists::Overwrite: file_.truncate(0); break;
      case IfExists::Resume: resume(); break;
    }
  }
  if (file_.size() == 0) file_.append(header_line({}));
}

void Writer::append(const Record& record) { file_.append(record_line(record, added_columns_)); }

void Writer::resume() {
  const std::string header = header_line({});
  const std::string start = first_bytes(file_.path(), header.size());
  if (start.empty() || !header.starts_with(start)) return rewrite_in_our_format();
  // Nothing is cut from a file before all of it has been read without an error.
  bool last_is_whole = false;
  if (start == header) {
    // The last cell has a fixed length, which tells a row that lacks only its line end.
    const auto look = [&](const Record& row) {
      last_is_whole = row.plan.size() == format_hash(0).size();
    };
    if (read_records(file_.path(), look).cut_short) last_is_whole = false;
  }
  const std::uint64_t end = end_of_last_row(file_.path());
  if (last_is_whole && end < file_.size()) return file_.append("\n");
  dropped_partial_row_ = end < file_.size();
  file_.truncate(end);
}

// Our rows cannot be appended to a file with other delimiters, columns or encoding.
void Writer::rewrite_in_our_format() {
  const ResultFile saved = read_file(file_.path());
  added_columns_ = saved.info.added_columns;
  dropped_partial_row_ = saved.info.cut_short;
  file_.replace(to_csv(saved.records, added_columns_));
}

std::string to_csv(const std::vector<Record>& records,
                   const std::vector<std::string>& added_columns) {
  std::string text = header_line(added_columns);
  for (const Record& record : records) text += record_line(record, added_columns);
  return text;
}

}  // namespace ltlrace::results
