#include "results/file/writer.h"

#include <algorithm>
#include <fstream>
#include <utility>

#include "results/file/columns.h"
#include "results/file/error.h"
#include "results/file/reader.h"
#include "support/csv.h"

namespace ltlrace::results {
namespace {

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

// Whether a last row without a line end may have been cut within its last cell. Spreadsheets and
// editors also leave such rows, so only cells that we write ourselves are doubted.
bool may_be_cut(const Record& row, const std::string& last_column,
                const std::vector<std::string>& measured_columns) {
  if (last_column != "plan") return std::ranges::count(measured_columns, last_column) != 0;
  return row.plan.size() != format_hash(0).size() && (row.planned || !row.plan.empty());
}

}  // namespace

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
    cells.push_back(format_added(std::string(record.added_cell(title))));
  }
  return csv_line(cells);
}

Writer::Writer(std::string path, IfExists if_exists, const std::vector<std::string>& added_columns)
    : file_(std::move(path)) {
  for (const std::string& title : added_columns) add_column(title);
  const std::string header = header_line(added_columns_);
  const bool bare =
      file_.size() == header.size() && first_bytes(file_.path(), header.size()) == header;
  if (file_.size() > 0 && !bare) {
    switch (if_exists) {
      case IfExists::Refuse:
        throw Error(file_.path() +
                    " already exists; add --resume to go on with it, or --overwrite to replace it");
      case IfExists::Overwrite: file_.truncate(0); break;
      case IfExists::Resume: resume(); break;
    }
  }
  if (file_.size() == 0) file_.append(header);
}

void Writer::append(const Record& record) {
  const std::size_t columns_before = added_columns_.size();
  try {
    for (const auto& cell : record.added) add_column(cell.first);
    if (added_columns_.size() > columns_before) rewrite();
  } catch (const Error&) {
    added_columns_.resize(columns_before);
    throw;
  }
  file_.append(record_line(record, added_columns_));
  ++rows_;
}

void Writer::add_column(const std::string& title) {
  if (std::ranges::count(added_columns_, title) != 0) return;
  if (const auto fault = fault_of_added_title(title)) throw Error(file_.path() + ": " + *fault);
  added_columns_.push_back(title);
}

void Writer::resume() {
  const std::string wanted = header_line(added_columns_);
  if (file_.size() < wanted.size() && first_bytes(file_.path(), wanted.size()) ==
                                          std::string_view(wanted).substr(0, file_.size())) {
    dropped_partial_row_ = true;
    return file_.truncate(0);
  }
  // Nothing is cut from a file before all of it has been read without an error.
  Record last;
  const FileInfo info = read_records(file_.path(), [&](Record&& row) { last = std::move(row); });
  const bool last_is_cut = may_be_cut(last, info.unterminated_column, added_columns_);
  dropped_partial_row_ = info.cut_short || last_is_cut;
  rows_ = info.rows - (last_is_cut ? 1 : 0);
  for (const std::string& title : std::exchange(added_columns_, info.added_columns)) {
    add_column(title);
  }
  // Our rows cannot be appended to a file with other delimiters, columns or encoding.
  const std::string header = header_line(added_columns_);
  if (info.headers > 1 || first_bytes(file_.path(), header.size()) != header) return rewrite();
  const std::uint64_t end = end_of_last_row(file_.path());
  if (dropped_partial_row_) return file_.truncate(end);
  if (end < file_.size()) file_.append("\n");
}

void Writer::rewrite() {
  if (file_.size() == 0) {
    throw Error(file_.path() + ": a row has a further column, which only a regular file can gain");
  }
  amend([](Record&) {});
}

void Writer::amend(const std::function<void(Record&)>& change) {
  if (file_.size() == 0) return;
  file_.replace([&](const File::TextSink& write) {
    write(header_line(added_columns_));
    std::uint64_t rows = 0;
    read_records(file_.path(), [&](Record&& row) {
      change(row);
      if (rows++ < rows_) write(record_line(row, added_columns_));
    });
  });
}

std::string to_csv(const std::vector<Record>& records,
                   const std::vector<std::string>& added_columns) {
  std::string text = header_line(added_columns);
  for (const Record& record : records) text += record_line(record, added_columns);
  return text;
}

}  // namespace ltlrace::results
