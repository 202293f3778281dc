#include "engine/logs/log.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <unordered_map>

#include "engine/logic/traverse.h"
#include "engine/logs/comments.h"
#include "engine/logs/free_values.h"
#include "engine/logs/header.h"
#include "engine/witness/structure.h"
#include "support/csv.h"
#include "support/suggestion.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

using namespace witness;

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
};

/// An array whose entries have columns. Each of those is read as if it were a symbol.
struct SplitArray {
  Symbol symbol;
  std::vector<std::pair<Symbol, IndexPath>> entries = {};
};

bool is_total_label(std::string_view cell) {
  constexpr std::array<std::string_view, 9> labels = {
      "total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean", "mittelwert"};
  std::string label = lower_case(trim(cell));
  if (label.ends_with(':')) label.pop_back();
  return std::ranges::count(labels, label) != 0;
}

class LogReader {
 public:
  LogReader(const std::string& name, const Problem& problem, const LogForm& form,
            std::optional<DecimalSign> sign)
      : name_(name), problem_(problem), form_(form), finder_(problem, form, name), style_(sign) {
    for (const std::string& text : form.texts) text_in(text);
    for (const Symbol symbol : finder_.symbols()) {
      if (symbol.sort().is_array()) reads_.emplace(symbol, ArrayReads(problem.formula, symbol));
    }
  }

  /// After `read`: the variables that lack a value in some state.
  const GivenValues& gaps() const { return gaps_; }

  /// After `read`.
  std::optional<std::string> warning() const {
    std::set<std::size_t> used;
    for (const LogColumn& column : columns_) used.insert(column.position);
    return warn_of_case_column(name_, header_, used);
  }

  Witness read(std::string_view bytes) {
    std::istringstream input{std::string(bytes)};
    return finish(read_csv(
        input, name_, [&](const CsvRow& row) { add(row); }, finder_.titles()));
  }

  Witness read(const RowSource& rows) {
    known_number_ = rows.number;
    rows.for_each([&](const CsvRow& row) { add(row); });
    return finish(header_.delimiter);
  }

 private:
  Witness finish(char delimiter) {
    if (header_.number == 0) finder_.fail();
    if (witness_.length == 0)
      fail(header_.number, "the log has no row below this header, and a trace needs a state");
    comments_.finish(name_);
    if (total_ && total_->row == witness_.log.rows.back()) {
      fail(total_->row, quote(total_->text) +
                            " looks like a summary, not a state; delete the row, or that word");
    }
    for (LogColumn& column : columns_) {
      settle_signs(column, delimiter);
      if (column.symbol.role() == Role::Constant) {
        witness_.constants.emplace(column.symbol, constant_of(column));
      } else {
        witness_.variables.emplace(column.symbol, std::move(column.values));
      }
    }
    for (const SplitArray& array : split_arrays_) join_entries(array);
    settle_domains(witness_, indexing_sorts(problem_.formula), shortest_lists_);
    add_unrecorded();
    for (LogColumn& column : columns_) fill_gaps(column);
    return std::move(witness_);
  }

  void add(const CsvRow& row) {
    if (row.unclosed_quote) fail(row.number, "a quote is never closed");
    if (header_.number == 0) return seek_header(row);
    // What was taken for a header after a `#` may have been a comment on the real one.
    if (witness_.length == 0 && comment_mark_size(trim(header_.cells[0])) > 0 &&
        !finder_.symbols().empty()) {
      seek_header(row);
      if (header_.number == row.number) return;
    }
    if (comments_.skips(row)) {
      if (row.number == last_row_ + 1) ++last_row_;
      return;
    }
    check_shape(row);
    for (LogColumn& column : columns_) {
      if (!column.form || !column.form->carriers) read_cell(row, column);
    }
    for (LogColumn& column : columns_) {
      if (column.form && column.form->carriers) read_attribute(row, column);
    }
    last_row_ = row.number;
    if (!first_column_enumerated_ && is_total_label(row.cells[0]))
      total_ = {row.number, row.cells[0]};
    witness_.log.rows.push_back(row.number);
    ++witness_.length;
  }

  void seek_header(const CsvRow& row) {
    const auto positions = finder_.match(row);
    if (!positions) return;
    header_ = row;
    // A delimiter at the end of the line makes no column.
    for (width_ = row.cells.size(); width_ > 1 && trim(row.cells[width_ - 1]).empty();) --width_;
    last_row_ = row.number;
    columns_.clear();
    std::map<Symbol, std::size_t> indices;
    bool first_is_text = true;
    split_arrays_.clear();
    for (std::size_t i = 0; i < positions->size(); ++i) {
      const Symbol symbol = finder_.symbols()[i];
      if (symbol.sort().is_array() && !finder_.entries(symbol).empty()) {
        add_entry_columns(symbol);
        continue;
      }
      const auto form = form_.columns.find(symbol);
      indices[symbol] = columns_.size();
      columns_.push_back(
          {symbol, positions->at(i), form == form_.columns.end() ? nullptr : &form->second});
    }
    for (LogColumn& column : columns_) {
      if (column.position == 0)
        first_is_text = holds_texts(column) || column.symbol.sort().is_uninterpreted();
      if (!column.form || !column.form->carriers) continue;
      for (const Symbol carrier : *column.form->carriers) {
        if (indices.contains(carrier)) column.carriers.push_back(indices.at(carrier));
      }
    }
    comments_ = CommentFinder(width_, first_is_text);
    first_column_enumerated_ = std::ranges::any_of(columns_, [](const LogColumn& column) {
      return column.position == 0 && column.symbol.sort().is_enumeration();
    });
  }

  void add_entry_columns(Symbol array) {
    SplitArray& split = split_arrays_.emplace_back(SplitArray{array});
    for (const auto& [position, path] : finder_.entries(array)) {
      const Symbol entry = problem_.store->declare(
          array.role(), title_text(header_.cells[position]), innermost_element(array.sort()));
      split.entries.emplace_back(entry, path);
      columns_.push_back({entry, position});
    }
  }

  void join_entries(const SplitArray& array) {
    const bool constant = array.symbol.role() == Role::Constant;
    for (std::size_t state = 0; state < (constant ? 1 : witness_.length); ++state) {
      const Value value = read_array(header_.number, array.symbol, [&](ArrayReader& reader) {
        for (const auto& [entry, path] : array.entries)
          reader.add(path, constant ? witness_.constants[entry] : witness_.variables[entry][state]);
      });
      (constant ? witness_.constants[array.symbol]
                : witness_.variables[array.symbol].emplace_back()) = value;
    }
    for (const auto& entry : array.entries) {
      witness_.constants.erase(entry.first);
      witness_.variables.erase(entry.first);
    }
  }

  Value read_array(std::uint64_t row, Symbol array,
                   const std::function<void(ArrayReader&)>& fill) try {
    ArrayReader reader(array.sort(), [&](const std::string& text, Sort sort) {
      return sort.is_uninterpreted() ? element_in({row, text}, sort) : parse_array_item(text, sort);
    });
    fill(reader);
    return reader.finish([&](Sort index, const Value::Entries& listed) {
      reads_.at(array).require_enough(index, listed, shortest_lists_,
                                      [&] { return place(row, array); });
    });
  } catch (const ArrayError& error) {
    throw InputError(place(row, array) + ": error: " + error.what());
  }

  void check_shape(const CsvRow& row) {
    if (row.cells == header_.cells)
      fail(row.number, "the header comes again, as if two logs were joined; check each on its own");
    std::size_t width = row.cells.size();
    // Empty cells past the header are a habit of the writer only if every row has them. In some
    // rows alone, they are what an unquoted decimal comma has pushed out.
    if (witness_.length == 0) first_width_ = width;
    if (width <= header_.cells.size() || width == first_width_) {
      while (width > width_ && trim(row.cells[width - 1]).empty()) --width;
    }
    if (first_width_ > header_.cells.size() && row.cells.size() < first_width_) {
      fail(witness_.log.rows.front(),
           "it has more cells than the header and than row " + std::to_string(row.number));
    }
    if (width < width_ || width > header_.cells.size()) {
      fail(row.number,
           fmt::format("it has {}, but the header has {}{}", counted(width, "cell"), width_,
                       width > width_
                           ? "; a number with a comma needs quotes, or semicolons between the cells"
                           : ""));
    }
    // Blank rows are skipped. With one column, though, a missing value looks the same.
    if (width_ == 1 && row.number > last_row_ + 1) {
      fail(last_row_ + 1, "it is empty, which may be a missing value; fill it in, or delete it");
    }
  }

  static bool holds_texts(const LogColumn& column) { return column.form && column.form->is_text; }

  /// Where the event lacks the attribute, the cell may hold anything, such as `NA` or `-`.
  void read_attribute(const CsvRow& row, LogColumn& column) {
    const auto carrier = std::ranges::find_if(column.carriers, [&](std::size_t index) {
      return columns_[index].values.back().is_true();
    });
    const bool carried = carrier != column.carriers.end();
    const bool blank =
        column.position == HeaderFinder::no_column || trim(row.cells[column.position]).empty();
    if (carried && blank) {
      fail(row.number, column,
           fmt::format("{}, but {} has this attribute",
                       column.position == HeaderFinder::no_column ? "there is no such column"
                                                                  : "the cell is empty",
                       quote(columns_[*carrier].symbol.name())));
    }
    column.given.push_back(carried ||
                           (!blank && is_value(cell_text(row.cells[column.position]), column)));
    column.given.back() ? read_cell(row, column) : column.values.push_back(column.form->filler);
  }

  static bool is_value(const std::string& text, const LogColumn& column) {
    const Sort sort = column.symbol.sort();
    if (holds_texts(column)) return true;
    if (sort.is_enumeration()) return enumerator_named(text, column).has_value();
    if (sort.is_bool()) return text == "0" || text == "1" || parse_cell_truth(text).has_value();
    const std::optional<CellNumber> number = parse_cell_number(text);
    return number && (sort.is_real() || (number->value.is_integer() && !number->looks_rounded));
  }

  /// So a number outside the domain, such as a 0 that stands for none, is no value there either.
  void fill_gaps(LogColumn& column) {
    if (column.given.empty()) return;
    std::vector<Value>& values = witness_.variables.at(column.symbol);
    Structure structure(problem_, witness_);
    for (std::size_t state = 0; state < witness_.length; ++state) {
      const auto carries = [&](std::size_t index) {
        return witness_.variables.at(columns_[index].symbol)[state].is_true();
      };
      if (!column.given[state] || structure.read(column.form->domain, state).holds() ||
          std::ranges::any_of(column.carriers, carries))
        continue;
      column.given[state] = false;
      values[state] = column.form->filler;
    }
    if (std::ranges::count(column.given, false) > 0)
      gaps_.emplace(column.symbol, std::move(column.given));
  }

  /// What follows from the model and the columns.
  void add_unrecorded() {
    for (std::size_t i = 0; i < form_.text_constants.size(); ++i)
      witness_.constants[form_.text_constants[i]] = static_cast<std::int64_t>(i);
    for (const auto& [symbol, form] : form_.columns) {
      if (form.is_text && !symbol.sort().is_int()) {
        if (texts_.empty()) texts_.emplace_back();
        witness_.log.element_names[symbol.sort()] = texts_;
        witness_.domains[symbol.sort()] = texts_.size();
      }
      if (form.any_of.empty()) continue;
      std::vector<Value>& values = witness_.variables[symbol];
      values.resize(witness_.length);
      for (const Symbol member : form.any_of) {
        const std::vector<Value>& holds = witness_.variables.at(member);
        for (std::size_t state = 0; state < holds.size(); ++state) {
          if (holds[state].is_true()) values[state] = 1;
        }
      }
    }
  }

  Number text_in(const std::string& text) {
    const auto [entry, is_new] = text_positions_.try_emplace(text, std::ssize(texts_));
    if (is_new) texts_.push_back(text);
    return entry->second;
  }

  /// Takes the cell without reading its text, if it is known to be a number that fits the column.
  bool take_known_number(const CsvRow& row, LogColumn& column) const {
    const Symbol symbol = column.symbol;
    if (!known_number_ || symbol.role() == Role::Constant || !symbol.sort().is_numeric() ||
        holds_texts(column))
      return false;
    std::optional<Number> number = known_number_(row.number, column.position);
    if (!number || (symbol.sort().is_int() && !number->is_integer())) return false;
    column.values.emplace_back(*std::move(number));
    return true;
  }

  void read_cell(const CsvRow& row, LogColumn& column) {
    if (take_known_number(row, column)) return;
    const CellPlace cell = {row.number, cell_text(row.cells[column.position])};
    const bool constant = column.symbol.role() == Role::Constant;
    if (holds_texts(column) && (!cell.text.empty() || text_positions_.contains("")))
      return column.values.push_back(text_in(cell.text));
    if (cell.text.empty()) {
      if (constant) return;
      fail(row.number, column, "the cell is empty, but each state needs a value");
    }
    if (constant && !column.places.empty() && column.places.back().text == cell.text) return;
    switch (column.symbol.sort().kind()) {
      case SortKind::Bool: column.values.emplace_back(truth_in(cell, column)); break;
      case SortKind::Enumeration: column.values.emplace_back(enumerator_in(cell, column)); break;
      case SortKind::Uninterpreted:
        column.values.emplace_back(element_in(cell, column.symbol.sort()));
        break;
      case SortKind::Bits: column.values.emplace_back(bits_in(cell, column)); break;
      case SortKind::Array:
        column.values.push_back(read_array(
            row.number, column.symbol, [&](ArrayReader& reader) { reader.add_text(cell.text); }));
        break;
      case SortKind::Int:
      case SortKind::Real: column.values.emplace_back(number_in(cell, column));
    }
    if (constant) column.places.push_back(cell);
  }

  Number bits_in(const CellPlace& cell, const LogColumn& column) const {
    if (auto bits = parse_bits(cell.text, column.symbol.sort())) return *std::move(bits);
    fail(cell.row, column, quote(cell.text) + " " + why_no_bits(column.symbol.sort()));
  }

  Number truth_in(const CellPlace& cell, const LogColumn& column) const {
    if (cell.text == "0" || cell.text == "1") return cell.text == "1";
    if (const auto truth = parse_cell_truth(cell.text)) return *truth;
    const auto number = parse_cell_number(cell.text);
    if (number && (number->value == 0 || number->value == 1)) return number->value;
    fail(cell.row, column, quote(cell.text) + " is no truth value; write 0 or 1, or true or false");
  }

  /// An exact match, with the model's spelling or with our own name, comes before any other.
  static std::optional<std::int64_t> enumerator_named(const std::string& text,
                                                      const LogColumn& column) {
    const std::vector<std::string>& own = column.symbol.sort().values();
    const std::vector<std::string>& names =
        column.form && !column.form->spellings.empty() ? column.form->spellings : own;
    for (const std::vector<std::string>* list : {&names, &own}) {
      if (const auto found = std::ranges::find(*list, text); found != list->end())
        return found - list->begin();
    }
    return find_cell_name(text, names);
  }

  Number enumerator_in(const CellPlace& cell, const LogColumn& column) {
    const Sort sort = column.symbol.sort();
    const std::vector<std::string>& names = sort.values();
    auto& known = positions_[sort];
    if (const auto found = known.find(cell.text); found != known.end()) return found->second;
    if (const auto found = enumerator_named(cell.text, column)) return known[cell.text] = *found;
    fail(cell.row, column,
         fmt::format("{} is no value of {}, which has {}{}", quote(cell.text), abridge(sort.name()),
                     printable(short_list(names, 8)), suggestion(cell.text, names)));
  }

  /// Each different text is another element.
  Number element_in(const CellPlace& cell, Sort sort) {
    std::vector<std::string>& names = witness_.log.element_names[sort];
    const auto [entry, is_new] = positions_[sort].try_emplace(cell.text, std::ssize(names));
    if (is_new) names.push_back(cell.text);
    return entry->second;
  }

  Number number_in(const CellPlace& cell, LogColumn& column) {
    std::optional<CellNumber> number = parse_cell_number(cell.text);
    if (!number) {
      fail(cell.row, column,
           quote(cell.text) +
               " is not a number; write one like 12, -0.5 or 1,5e3, with no unit, and an exponent "
               "of at most 400");
    }
    if (!style_.observe(*number))
      fail(cell.row, column,
           quote(cell.text) + " does not have the decimal sign that --decimal gives");
    column.style.observe(*number);
    if (number->ambiguous_sign != 0) {
      auto& ambiguous =
          column.ambiguous.try_emplace(number->ambiguous_sign, LogColumn::Ambiguous{cell})
              .first->second;
      ambiguous.indices.push_back(column.values.size());
    } else if (column.symbol.sort().is_int()) {
      if (!number->value.is_integer()) fail_as_fraction(cell.row, column);
      if (number->looks_rounded) {
        fail(cell.row, column,
             quote(cell.text) +
                 " may have been rounded by a spreadsheet; format the column as whole numbers, and "
                 "save again");
      }
    }
    return std::move(number->value);
  }

  void settle_signs(LogColumn& column, char delimiter) const {
    for (const auto& [sign, cells] : column.ambiguous) {
      const std::optional<SignMeaning> meaning = style_.meaning_of(sign, delimiter, column.style);
      if (!meaning) {
        fail(cells.first.row, column,
             fmt::format("in {}, the '{}' may be a decimal sign or a thousands separator, and the "
                         "other numbers "
                         "do not settle it; give --decimal point or --decimal comma",
                         quote(cells.first.text), sign));
      }
      for (const std::size_t index : cells.indices) {
        Value& value = column.values[index];
        if (meaning == SignMeaning::Thousands) value = value.number() * 1000;
        if (value.number().is_integer() || !column.symbol.sort().is_int()) continue;
        fail_as_fraction(
            column.places.empty() ? witness_.log.rows[index] : column.places[index].row, column);
      }
    }
  }

  Value constant_of(const LogColumn& column) const {
    if (column.values.empty()) fail(header_.number, column, "no row gives the constant a value");
    for (std::size_t i = 1; i < column.values.size(); ++i) {
      if (column.values[i] == column.values[0]) continue;
      fail(column.places[i].row, column,
           fmt::format("it is a constant, but has {} here and {} in row {}",
                       quote(column.places[i].text), quote(column.places[0].text),
                       column.places[0].row));
    }
    return column.values[0];
  }

  [[noreturn]] void fail_as_fraction(std::uint64_t row, const LogColumn& column) const {
    fail(row, column,
         "the number is not whole, but the formula makes it an Int; declare it as Real, or give -d "
         "Real if it is undeclared");
  }

  std::string place(std::uint64_t row, Symbol column) const {
    return fmt::format("{}: row {}, column {}", name_, row, quote(column.name()));
  }

  [[noreturn]] void fail(std::uint64_t row, const LogColumn& column, const std::string& why) const {
    throw InputError(place(row, column.symbol) + ": error: " + why);
  }

  [[noreturn]] void fail(std::uint64_t row, const std::string& why) const {
    throw InputError(fmt::format("{}: row {}: error: {}", name_, row, why));
  }

  const std::string& name_;
  const Problem& problem_;
  const LogForm& form_;
  HeaderFinder finder_;
  decltype(RowSource::number) known_number_;
  CommentFinder comments_{0, false};
  /// The last row that was read, or skipped as a comment.
  std::uint64_t last_row_ = 0;
  NumberStyle style_;
  CsvRow header_;
  /// The cells of the header, up to its last title; and all those of the first row below it.
  std::size_t width_ = 0;
  std::size_t first_width_ = 0;
  std::vector<LogColumn> columns_;
  bool first_column_enumerated_ = false;  // Then a word such as Total is a value.
  /// The first row that begins with a word like `Total`.
  std::optional<CellPlace> total_;
  /// The values of declared sorts, by the texts that were seen for them.
  std::map<Sort, std::unordered_map<std::string, std::int64_t>> positions_;
  /// Those of the model, and then the log's own.
  std::vector<std::string> texts_;
  std::unordered_map<std::string, std::int64_t> text_positions_;
  std::vector<SplitArray> split_arrays_;
  std::map<Symbol, ArrayReads> reads_;
  ShortestLists shortest_lists_;
  GivenValues gaps_;
  Witness witness_;
};

template <class Log>
Witness read_log_of_model(const Log& log, const std::string& name, Input& model,
                          std::optional<DecimalSign> decimal_sign) {
  Problem& problem = model.problem;
  LogReader reader(name, problem, model.log, decimal_sign);
  Witness trace = reader.read(log);
  if (const auto warning = reader.warning()) problem.warnings.push_back(*warning);
  if (!model.property) return trace;
  // The model itself never reads an attribute that an event lacks, but a property may.
  GivenValues gaps;
  for (const Term term : subterms(model.property)) {
    if (term.is(Kind::Variable) && reader.gaps().contains(term.symbol()))
      gaps.insert(*reader.gaps().find(term.symbol()));
  }
  if (gaps.empty() || is_settled(problem, model.property, trace, gaps)) return trace;
  const auto& [variable, given] = *gaps.begin();
  throw InputError(fmt::format(
      "{}: row {}, column {}: error: the event lacks this attribute, but the property may depend "
      "on "
      "its value in such rows; name the activity there, as in G(Pay -> amount > 9)",
      name,
      trace.log.rows[static_cast<std::size_t>(std::ranges::find(given, false) - given.begin())],
      quote(variable.name())));
}

}  // namespace

Witness read_log(std::string_view bytes, const std::string& name, const Problem& problem,
                 std::optional<DecimalSign> decimal_sign) {
  return LogReader(name, problem, {}, decimal_sign).read(bytes);
}

Witness read_log(std::string_view bytes, const std::string& name, Input& model,
                 std::optional<DecimalSign> decimal_sign) {
  return read_log_of_model(bytes, name, model, decimal_sign);
}

Witness read_log(const RowSource& rows, const std::string& name, Input& model,
                 std::optional<DecimalSign> decimal_sign) {
  return read_log_of_model(rows, name, model, decimal_sign);
}

}  // namespace ltlrace
