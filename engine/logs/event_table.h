// A table with one event in each row: its header, and what a row means.
#pragma once

#include "engine/logs/decoder.h"
#include "engine/logs/log.h"
#include "support/csv.h"

namespace ltlrace::logs {

/// Each function throws InputError.
class EventTable {
 public:
  /// The rows of a `live` table are taken as they come: only comments may precede its header, and
  /// its times are read only if the model needs them.
  EventTable(const LogOptions& options, EventDecoder& decoder, bool live)
      : options_(options), decoder_(decoder), live_(live) {}

  /// For `read_csv`.
  std::vector<std::string> expected_titles() const;
  /// Takes each row in turn, and may do so again from the start. False for the header, for notes
  /// above it and for comments.
  bool is_event(const CsvRow& row);
  /// After the last row.
  void require_header(const std::string& name) const;
  /// Of a column that looks like a case id.
  std::optional<std::string> warning(const std::string& name) const;

  // These are for when the header has come.
  bool has_header() const { return header_.number != 0; }
  bool has_activities() const { return activity_.has_value(); }
  bool has_column(std::size_t field) const { return fields_[field] || !entries_[field].empty(); }
  /// A column that looks as if it had times, where none is read.
  std::optional<std::size_t> unread_times() const { return unread_times_; }
  const std::string& title(std::size_t column) const { return titles_[column]; }

  /// Takes the times from the source as numbers, if it has them so and nothing needs their text.
  /// Returns their column.
  std::optional<std::size_t> take_times_from(const RowSource& source);

  /// Empty if the table has no column for it.
  std::string case_of(const CsvRow& row) const;
  /// A row must have been observed before it is read.
  void observe(const CsvRow& row);
  Event read(const CsvRow& row, Case& owner);

 private:
  using Column = std::optional<std::size_t>;

  Column find(std::string_view title, std::uint64_t row) const;
  /// What the row lacks to be the header. Empty if it is the header.
  std::string bind(const CsvRow& row);
  void seek_header(const CsvRow& row);
  [[noreturn]] void fail_for_header() const;

  const LogOptions& options_;
  EventDecoder& decoder_;
  bool live_;
  CsvRow header_;
  std::vector<std::string> titles_;
  /// The cells of the header, up to its last title.
  std::size_t width_ = 0;
  /// All those of the first row below it.
  std::size_t first_width_ = 0;
  Column case_;
  Column activity_;
  Column time_;
  Column unread_times_;
  RowSource::Times known_times_;
  std::vector<Column> fields_;
  /// For each field, if it is an array without a column of its own.
  std::vector<std::vector<witness::EntryColumn>> entries_;
  // The row that was likeliest to be the header, and what it lacked.
  CsvRow likeliest_;
  std::string lack_;
  std::size_t rows_tried_ = 0;
};

}  // namespace ltlrace::logs
