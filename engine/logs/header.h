// Finds the formula's variables and constants among the column titles of a log.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/formats/log_form.h"
#include "engine/logic/problem.h"
#include "engine/logs/array_columns.h"
#include "support/csv.h"

namespace ltlrace::witness {

/// Without the space around it, in UTF-8, and with one spelling for what looks the same.
std::string cell_text(std::string_view cell);

/// The same for a title, which may have the braces that a name has in a formula.
std::string title_text(std::string_view cell);

/// A warning that names `--case`, if a column that is not among the `used` looks like a case id.
std::optional<std::string> warn_of_case_column(const std::string& name, const CsvRow& header,
                                               const std::set<std::size_t>& used);

/// Each function throws InputError, naming the log `name`.
class HeaderFinder {
 public:
  /// Refuses a formula with a function, since no column can give one.
  HeaderFinder(const Problem& problem, const LogForm& form, const std::string& name);

  /// The position of a symbol that may do without a column, and has none.
  static constexpr std::size_t no_column = SIZE_MAX;

  /// The variables and constants that occur in the formula, and that only a log can give.
  const std::vector<Symbol>& symbols() const { return symbols_; }
  /// Their names, as titles may spell them.
  std::vector<std::string> titles() const;

  /// If the row has a title for each of symbols(), their positions in it. Otherwise it is taken for
  /// a note above the header, as long as those are few. The first title may follow the mark of a
  /// comment.
  std::optional<std::vector<std::size_t>> match(const CsvRow& row);
  /// After a match: those of an array, if it has no column of its own.
  const std::vector<EntryColumn>& entries(Symbol array) const { return entries_.at(array); }
  /// Says what is missing from the row that came nearest.
  [[noreturn]] void fail() const;

 private:
  std::optional<std::vector<std::size_t>> match_titles(std::vector<std::string> titles,
                                                       std::uint64_t row);

  const std::string& name_;
  std::vector<Symbol> symbols_;
  std::set<Symbol> optional_;
  const std::map<std::string, Symbol>& aliases_;
  std::map<Symbol, std::vector<EntryColumn>> entries_;
  std::size_t rows_tried_ = 0;
  // Of the row that came nearest.
  std::uint64_t nearest_row_ = 0;
  std::vector<std::string> nearest_titles_;
  std::vector<std::string> missing_;
};

}  // namespace ltlrace::witness
