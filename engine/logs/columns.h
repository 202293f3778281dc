// The columns of one trace: turns their cells into the values of the symbols.
#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "engine/logs/array_columns.h"
#include "engine/logs/free_values.h"
#include "engine/logs/header.h"
#include "engine/logs/log.h"

namespace ltlrace::witness {

/// Where a cell is, and what it says, for a message.
struct CellPlace {
  std::uint64_t row = 0;
  std::string text;
};

struct LogColumn {
  Symbol symbol;
  std::size_t position = 0;
  const ColumnForm* form = nullptr;
  NumberStyle style = {};
  /// For a variable with carriers: their columns, and whether each state's cell gives a value.
  std::vector<std::size_t> carriers = {};
  std::vector<bool> given = {};
  std::vector<Value> values = {};
  /// For a constant, whose cells may be empty: the cell of each value.
  std::vector<CellPlace> places = {};
  /// For `.` and `,`: the values in which it is ambiguous, and the first such cell.
  struct Ambiguous {
    CellPlace first;
    std::vector<std::size_t> indices = {};
  };
  std::map<char, Ambiguous> ambiguous = {};

  bool holds_texts() const { return form && form->is_text; }
};

/// An array whose entries have columns. Each of those is read as if it were a symbol.
struct SplitArray {
  Symbol symbol;
  std::vector<std::pair<Symbol, IndexPath>> entries = {};
};

/// Each function throws InputError, with the row and the column.
class ColumnReader {
 public:
  ColumnReader(const std::string& name, const Problem& problem, const LogForm& form,
               std::optional<DecimalSign> sign);

  /// Where `source` knows the value of a cell, its text is then not read.
  void take_numbers_from(const RowSource& source) { known_number_ = source.number; }

  /// Takes a row that `finder` has just matched, with these positions, for the header. Until `add`
  /// is called, another can take its place.
  void start(const CsvRow& header, const HeaderFinder& finder,
             const std::vector<std::size_t>& positions);
  const std::vector<LogColumn>& columns() const { return columns_; }
  /// A row with a cell for each column, as the next state.
  void add(const CsvRow& row);
  /// The rows that were added.
  const std::vector<std::uint64_t>& rows() const { return witness_.log.rows; }
  /// After the last row. `gaps` gets the variables that lack a value in some state.
  Witness finish(char delimiter, GivenValues& gaps);

 private:
  void add_entry_columns(Symbol array, const CsvRow& header, const HeaderFinder& finder);
  void read_attribute(const CsvRow& row, LogColumn& column);
  bool take_known_number(const CsvRow& row, LogColumn& column) const;
  void read_cell(const CsvRow& row, LogColumn& column);

  Number text_in(const std::string& text);
  Number bits_in(const CellPlace& cell, const LogColumn& column) const;
  Number truth_in(const CellPlace& cell, const LogColumn& column) const;
  Number enumerator_in(const CellPlace& cell, const LogColumn& column);
  Number element_in(const CellPlace& cell, Sort sort);
  Number number_in(const CellPlace& cell, LogColumn& column);
  Value read_array(std::uint64_t row, Symbol array, const std::function<void(ArrayReader&)>& fill);

  void join_entries(const SplitArray& array);
  void settle_signs(LogColumn& column, char delimiter) const;
  Value constant_of(const LogColumn& column) const;

  std::string place(std::uint64_t row, Symbol column) const;
  [[noreturn]] void fail(std::uint64_t row, const LogColumn& column, const std::string& why) const;
  [[noreturn]] void fail_as_fraction(std::uint64_t row, const LogColumn& column) const;

  const std::string& name_;
  const Problem& problem_;
  const LogForm& form_;
  decltype(RowSource::number) known_number_;
  NumberStyle style_;
  std::uint64_t header_row_ = 0;
  std::vector<LogColumn> columns_;
  /// The values of declared sorts, by the texts that were seen for them.
  std::map<Sort, std::unordered_map<std::string, std::int64_t>> positions_;
  /// Those of the model, and then the log's own.
  std::vector<std::string> texts_;
  std::unordered_map<std::string, std::int64_t> text_positions_;
  std::vector<SplitArray> split_arrays_;
  std::map<Symbol, ArrayReads> reads_;
  ShortestLists shortest_lists_;
  Witness witness_;
};

}  // namespace ltlrace::witness
