#include "results/file/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>
#include <system_error>

#include "results/file/columns.h"
#include "results/file/error.h"
#include "support/csv.h"
#include "support/decode.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::results {
namespace {

// What one column of the file at hand holds: the format, one of our columns, or an added one.
struct Slot {
  std::string title;
  const Column* column = nullptr;
  bool is_format = false;
};

Slot slot_for(const std::string& cell) {
  const std::string title(trim(parse_added(trim(cell))));
  if (const Column* column = find_column(title)) return {std::string(column->name), column};
  const std::string key = lower_case(title);
  return key == format_column ? Slot{key, nullptr, true} : Slot{title};
}

// Whether the header has all columns of release 0.1, and too few of the later ones to be newer.
bool is_of_first_release(const std::vector<std::string>& header) {
  std::set<const Column*> present;
  for (const std::string& cell : header) present.insert(slot_for(cell).column);
  int recent_balance = 0;
  for (const Column& column : columns()) {
    if (column.presence == Presence::Recent) {
      recent_balance += present.contains(&column) ? 1 : -1;
    } else if (!present.contains(&column)) {
      return false;
    }
  }
  return recent_balance < 0;
}

// Whether the row names every required column. A row of results never does.
bool is_header(const CsvRow& row) {
  return std::ranges::all_of(columns(), [&](const Column& column) {
    return column.presence != Presence::Required || std::ranges::count(row.cells, column.name) != 0;
  });
}

void check_format(const std::string& cell) {
  Record scratch;
  parse_cell(cell, {format_column, &Record::repetition}, scratch);
  if (scratch.repetition != file_format) {
    throw Error(fmt::format("is {}, but this ltlrace reads format {}; use a newer ltlrace",
                            scratch.repetition, file_format));
  }
}

class RecordReader {
 public:
  RecordReader(const std::string& name, const RecordSink& sink) : name_(name), sink_(sink) {}

  void add(const CsvRow& row) {
    if (slots_.empty()) return seek_header(row);
    // Files that were joined with `cat` repeat the header, or go on with one of another release.
    if (row.cells == header_) return;
    if (is_header(row)) return read_header(row);
    if (is_half_written(row)) {
      info_.cut_short = true;
      return;
    }
    check_width(row);
    Record record = read_record(row);
    for (const auto& cell : record.added) unused_.erase(cell.first);
    if (info_.guessed_row == 0 && !std::all_of(row.cells.begin(), row.cells.end(), is_utf8)) {
      info_.guessed_row = row.number;
    }
    info_.unterminated_column = row.terminated ? "" : slots_.back().title;
    sink_(std::move(record));
    ++info_.rows;
  }

  FileInfo finish() {
    std::erase_if(info_.added_columns, [&](auto& title) { return unused_.contains(title); });
    if (!slots_.empty()) return info_;
    if (title_) check_required(*title_, {});
    throw Error(name_ + ": the file is empty; it should hold ltlrace's results");
  }

 private:
  // People type titles and notes above the header. Rows of results are never taken for those.
  void seek_header(const CsvRow& row) {
    const auto count = [&](auto test) {
      return std::count_if(row.cells.begin(), row.cells.end(), test);
    };
    const bool names_columns = count([](auto& cell) { return slot_for(cell).column; }) > 1;
    const bool has_status = count([](auto& cell) { return parse_status(cell).has_value(); }) > 0;
    if (names_columns || has_status) return read_header(row);
    if (!title_) title_ = row;
  }

  void read_header(const CsvRow& row) {
    header_ = row.cells;
    slots_.clear();
    ++info_.headers;
    const bool first_release = is_of_first_release(row.cells);
    std::set<std::string> titles;
    for (const std::string& cell : row.cells) {
      Slot slot = slot_for(cell);
      const bool name_is_taken =
          first_release && slot.column != nullptr && slot.column->presence == Presence::Recent;
      if (name_is_taken) slot.column = nullptr;
      const bool ours = slot.column != nullptr || slot.is_format;
      if (ours && titles.contains(slot.title)) fail(row, "two columns are named " + slot.title);
      if (!ours && (slot.title.empty() || name_is_taken || titles.contains(slot.title))) {
        slot.title = trim(fmt::format("{} (column {})", slot.title, slots_.size() + 1));
        unused_.insert(slot.title);
      }
      if (!ours && std::ranges::count(info_.added_columns, slot.title) == 0) {
        info_.added_columns.push_back(slot.title);
      }
      titles.insert(slot.title);
      slots_.push_back(std::move(slot));
    }
    check_required(row, titles);
  }

  void check_required(const CsvRow& row, const std::set<std::string>& titles) const {
    std::string missing;
    for (const Column& column : columns()) {
      if (column.presence != Presence::Required) continue;
      if (titles.contains(std::string(column.name))) continue;
      missing += fmt::format("{}{}", missing.empty() ? "" : ", ", column.name);
    }
    if (missing.empty()) return;
    fail(row, fmt::format("the header lacks {}. A result file begins with the row of column names "
                          "that `ltlrace bench` writes; this one begins with '{}'",
                          missing, one_line(to_utf8(row.cells.front().substr(0, 40)))));
  }

  bool is_half_written(const CsvRow& row) const {
    if (row.terminated) return false;
    if (!row.unclosed_quote) return row.cells.size() < slots_.size();
    // A stray quote would swallow the finished rows after it. Those are no half-written row.
    const std::string& open = row.cells.back();
    const auto next_line = std::min(open.find_first_of("\r\n"), open.size());
    const auto delimiters = std::count_if(open.begin() + std::ptrdiff_t(next_line), open.end(),
                                          [](char c) { return c == ',' || c == ';' || c == '\t'; });
    if (std::size_t(delimiters) + 1 >= slots_.size()) fail(row, "a quote is never closed");
    return true;
  }

  void check_width(const CsvRow& row) const {
    std::size_t width = row.cells.size();
    while (width > slots_.size() && row.cells[width - 1].empty()) --width;
    if (width == slots_.size()) return;
    fail(row,
         fmt::format("it has {}, but the header has {}{}", counted(width, "cell"), slots_.size(),
                     width > slots_.size() ? "; a cell with a comma in it needs quotes" : ""));
  }

  Record read_record(const CsvRow& row) const {
    Record record;
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      try {
        read_cell(row.cells[i], slots_[i], record);
      } catch (const Error& error) {
        fail(row, fmt::format("{} {}", slots_[i].title, error.what()));
      }
    }
    if (record.instance.empty()) fail(row, "instance is empty");
    if (record.config.empty()) fail(row, "config is empty");
    if (solved(record.status) && !record.wall_s) fail(row, "wall_s is empty for a solved run");
    check_time(row, record);
    if (record.expected && !solved(*record.expected)) record.expected.reset();
    return record;
  }

  // Where the decimal sign is a comma, a spreadsheet reads 1.234567 as 1,234,567.
  void check_time(const CsvRow& row, const Record& record) const {
    if (!solved(record.status) || !record.timeout_s) return;
    const double wall = *record.wall_s;
    if (wall < 1000 || wall < 2 * *record.timeout_s || wall != std::floor(wall)) return;
    fail(row, fmt::format("wall_s is {:.0f}, far past timeout_s; a spreadsheet may have taken the "
                          "decimal point for a thousands separator, so import the original again "
                          "with English number formats",
                          wall));
  }

  static void read_cell(const std::string& cell, const Slot& slot, Record& record) {
    if (slot.is_format) return check_format(cell);
    if (slot.column != nullptr) return parse_cell(cell, *slot.column, record);
    if (!cell.empty()) record.added.emplace_back(slot.title, parse_added(cell));
  }

  [[noreturn]] void fail(const CsvRow& row, const std::string& why) const {
    throw Error(fmt::format("{}: row {}: {}", name_, row.number, why));
  }

  const std::string& name_;
  const RecordSink& sink_;
  /// The first row above the header.
  std::optional<CsvRow> title_;
  std::vector<std::string> header_;
  std::vector<Slot> slots_;
  /// Columns without a name of their own that are empty so far, as after a trailing delimiter.
  std::set<std::string> unused_;
  FileInfo info_;
};

// Tells of each block that is read, before it is parsed.
class CountingBuffer : public std::filebuf {
 public:
  explicit CountingBuffer(std::function<void(std::uint64_t)> count) : count_(std::move(count)) {}

 private:
  std::streamsize xsgetn(char* bytes, std::streamsize most) override {
    const std::streamsize size = std::filebuf::xsgetn(bytes, most);
    count_(static_cast<std::uint64_t>(size));
    return size;
  }

  std::function<void(std::uint64_t)> count_;
};

}  // namespace

FileInfo read_records(std::istream& input, const std::string& name, const RecordSink& sink) {
  RecordReader reader(name, sink);
  try {
    read_csv(input, name, [&](const CsvRow& row) { reader.add(row); },
             {"instance", "status", "wall_s"});
  } catch (const CsvError& error) {
    throw Error(error.what());
  }
  return reader.finish();
}

FileInfo read_records(const std::string& path, const RecordSink& sink) {
  return LimitedReader({}, UINT64_MAX).read(path, sink);
}

LimitedReader::LimitedReader(const std::vector<std::string>& paths, std::uint64_t most_bytes)
    : most_bytes_(most_bytes) {
  std::uint64_t bytes = 0;
  for (const std::string& path : paths) {
    std::error_code has_no_size;
    const std::uintmax_t size = std::filesystem::file_size(path, has_no_size);
    if (!has_no_size) check(path, bytes += size);
  }
}

FileInfo LimitedReader::read(const std::string& path, const RecordSink& sink) {
  CountingBuffer buffer([&](std::uint64_t bytes) { check(path, bytes_ += bytes); });
  if (buffer.open(path, std::ios::in | std::ios::binary) == nullptr) {
    throw Error(fmt::format("{}: cannot read: {}", path, std::generic_category().message(errno)));
  }
  std::istream input(&buffer);
  try {
    return read_records(input, path, sink);
  } catch (const Error&) {
    check(path, bytes_);  // The stream turns what its buffer throws into a failure to read.
    throw;
  }
}

void LimitedReader::check(const std::string& path, std::uint64_t bytes) const {
  if (bytes <= most_bytes_) return;
  throw Error(
      fmt::format("{}: the results are too large: the limit is {} MB for all files "
                  "together; give a part of the rows at a time, each with the header",
                  path, most_bytes_ >> 20));
}

std::vector<std::string> warnings_of(const ResultFile& file) {
  std::vector<std::string> warnings;
  if (file.info.cut_short) {
    warnings.push_back(file.path + " ends in a half-written row, which is left out");
  }
  if (file.info.guessed_row != 0) {
    warnings.push_back(
        fmt::format("{}: row {} is not UTF-8, and is read as Windows-1252; if names look wrong, "
                    "save the file as UTF-8",
                    file.path, file.info.guessed_row));
  }
  return warnings;
}

std::vector<std::string> added_columns_of(const std::vector<ResultFile>& files) {
  std::vector<std::string> all;
  for (const ResultFile& file : files) {
    for (const std::string& title : file.info.added_columns) {
      if (std::ranges::count(all, title) == 0) all.push_back(title);
    }
  }
  return all;
}

ResultFile read_file(const std::string& path) { return std::move(read_files({path}).front()); }

std::vector<ResultFile> read_files(const std::vector<std::string>& paths) {
  LimitedReader reader(paths);
  std::vector<ResultFile> files;
  std::uint64_t rows = 0;
  for (const std::string& path : paths) {
    ResultFile& file = files.emplace_back(ResultFile{path, {}, {}});
    file.info = reader.read(path, [&](Record&& row) {
      if (++rows > max_result_rows) {
        throw Error(
            fmt::format("{}: the results are too large: the limit is {} runs for all "
                        "files together; give a part of the rows at a time",
                        path, max_result_rows));
      }
      file.records.push_back(std::move(row));
    });
  }
  return files;
}

}  // namespace ltlrace::results
