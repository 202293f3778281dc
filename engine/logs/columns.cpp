#include "engine/logs/columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/logs/model_trace.h"
#include "support/suggestion.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::witness {
namespace {

/// An exact match, with the model's spelling or with our own name, comes before any other.
std::optional<std::int64_t> enumerator_named(const std::string& text, const LogColumn& column) {
  const std::vector<std::string>& own = column.symbol.sort().values();
  const std::vector<std::string>& names =
      column.form && !column.form->spellings.empty() ? column.form->spellings : own;
  for (const std::vector<std::string>* list : {&names, &own}) {
    if (const auto found = std::ranges::find(*list, text); found != list->end())
      return found - list->begin();
  }
  return find_cell_name(text, names);
}

bool is_value(const std::string& text, const LogColumn& column) {
  const Sort sort = column.symbol.sort();
  if (column.holds_texts()) return true;
  if (sort.is_enumeration()) return enumerator_named(text, column).has_value();
  if (sort.is_bool()) return text == "0" || text == "1" || parse_cell_truth(text).has_value();
  const std::optional<CellNumber> number = parse_cell_number(text);
  return number && (sort.is_real() || (number->value.is_integer() && !number->looks_rounded));
}

}  // namespace

ColumnReader::ColumnReader(const std::string& name, const Problem& problem, const LogForm& form,
                           std::optional<DecimalSign> sign)
    : name_(name), problem_(problem), form_(form), style_(sign) {
  for (const std::string& text : form.texts) text_in(text);
}

void ColumnReader::start(const CsvRow& header, const HeaderFinder& finder,
                         const std::vector<std::size_t>& positions) {
  header_row_ = header.number;
  columns_.clear();
  split_arrays_.clear();
  std::map<Symbol, std::size_t> indices;
  for (std::size_t i = 0; i < positions.size(); ++i) {
    const Symbol symbol = finder.symbols()[i];
    if (symbol.sort().is_array()) reads_.try_emplace(symbol, problem_.formula, symbol);
    if (symbol.sort().is_array() && !finder.entries(symbol).empty()) {
      add_entry_columns(symbol, header, finder);
      continue;
    }
    const auto form = form_.columns.find(symbol);
    indices[symbol] = columns_.size();
    columns_.push_back(
        {symbol, positions[i], form == form_.columns.end() ? nullptr : &form->second});
  }
  for (LogColumn& column : columns_) {
    if (!column.form || !column.form->carriers) continue;
    for (const Symbol carrier : *column.form->carriers) {
      if (indices.contains(carrier)) column.carriers.push_back(indices.at(carrier));
    }
  }
}

void ColumnReader::add(const CsvRow& row) {
  for (LogColumn& column : columns_) {
    if (!column.form || !column.form->carriers) read_cell(row, column);
  }
  for (LogColumn& column : columns_) {
    if (column.form && column.form->carriers) read_attribute(row, column);
  }
  witness_.log.rows.push_back(row.number);
  ++witness_.length;
}

Witness ColumnReader::finish(char delimiter, GivenValues& gaps) {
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
  add_unrecorded(witness_, form_, std::move(texts_));
  for (LogColumn& column : columns_) {
    if (column.given.empty()) continue;
    std::vector<Symbol> carriers;
    carriers.reserve(column.carriers.size());
    for (const std::size_t index : column.carriers) carriers.push_back(columns_[index].symbol);
    drop_values_outside_domain(witness_, problem_, column.symbol, *column.form, carriers,
                               column.given);
    if (std::ranges::count(column.given, false) > 0)
      gaps.emplace(column.symbol, std::move(column.given));
  }
  return std::move(witness_);
}

void ColumnReader::add_entry_columns(Symbol array, const CsvRow& header,
                                     const HeaderFinder& finder) {
  SplitArray& split = split_arrays_.emplace_back(SplitArray{array});
  for (const auto& [position, path] : finder.entries(array)) {
    const Symbol entry = problem_.store->declare(array.role(), title_text(header.cells[position]),
                                                 innermost_element(array.sort()));
    split.entries.emplace_back(entry, path);
    columns_.push_back({entry, position});
  }
}

/// Where the event lacks the attribute, the cell may hold anything, such as `NA` or `-`.
void ColumnReader::read_attribute(const CsvRow& row, LogColumn& column) {
  const auto carrier = std::ranges::find_if(
      column.carriers, [&](std::size_t index) { return columns_[index].values.back().is_true(); });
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

Number ColumnReader::text_in(const std::string& text) {
  const auto [entry, is_new] = text_positions_.try_emplace(text, std::ssize(texts_));
  if (is_new) texts_.push_back(text);
  return entry->second;
}

/// Takes the cell without reading its text, if it is known to be a number that fits the column.
bool ColumnReader::take_known_number(const CsvRow& row, LogColumn& column) const {
  const Symbol symbol = column.symbol;
  if (!known_number_ || symbol.role() == Role::Constant || !symbol.sort().is_numeric() ||
      column.holds_texts())
    return false;
  std::optional<Number> number = known_number_(row.number, column.position);
  if (!number || (symbol.sort().is_int() && !number->is_integer())) return false;
  column.values.emplace_back(*std::move(number));
  return true;
}

void ColumnReader::read_cell(const CsvRow& row, LogColumn& column) {
  if (take_known_number(row, column)) return;
  const CellPlace cell = {row.number, cell_text(row.cells[column.position])};
  const bool constant = column.symbol.role() == Role::Constant;
  if (column.holds_texts() && (!cell.text.empty() || text_positions_.contains("")))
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
      column.values.push_back(read_array(row.number, column.symbol,
                                         [&](ArrayReader& reader) { reader.add_text(cell.text); }));
      break;
    case SortKind::Int:
    case SortKind::Real: column.values.emplace_back(number_in(cell, column));
  }
  if (constant) column.places.push_back(cell);
}

Number ColumnReader::bits_in(const CellPlace& cell, const LogColumn& column) const {
  if (auto bits = parse_bits(cell.text, column.symbol.sort())) return *std::move(bits);
  fail(cell.row, column, quote(cell.text) + " " + why_no_bits(column.symbol.sort()));
}

Number ColumnReader::truth_in(const CellPlace& cell, const LogColumn& column) const {
  if (cell.text == "0" || cell.text == "1") return cell.text == "1";
  if (const auto truth = parse_cell_truth(cell.text)) return *truth;
  const auto number = parse_cell_number(cell.text);
  if (number && (number->value == 0 || number->value == 1)) return number->value;
  fail(cell.row, column, quote(cell.text) + " is no truth value; write 0 or 1, or true or false");
}

Number ColumnReader::enumerator_in(const CellPlace& cell, const LogColumn& column) {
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
Number ColumnReader::element_in(const CellPlace& cell, Sort sort) {
  std::vector<std::string>& names = witness_.log.element_names[sort];
  const auto [entry, is_new] = positions_[sort].try_emplace(cell.text, std::ssize(names));
  if (is_new) names.push_back(cell.text);
  return entry->second;
}

Number ColumnReader::number_in(const CellPlace& cell, LogColumn& column) {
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

Value ColumnReader::read_array(std::uint64_t row, Symbol array,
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

void ColumnReader::join_entries(const SplitArray& array) {
  const bool constant = array.symbol.role() == Role::Constant;
  for (std::size_t state = 0; state < (constant ? 1 : witness_.length); ++state) {
    const Value value = read_array(header_row_, array.symbol, [&](ArrayReader& reader) {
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

void ColumnReader::settle_signs(LogColumn& column, char delimiter) const {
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
      fail_as_fraction(column.places.empty() ? witness_.log.rows[index] : column.places[index].row,
                       column);
    }
  }
}

Value ColumnReader::constant_of(const LogColumn& column) const {
  if (column.values.empty()) fail(header_row_, column, "no row gives the constant a value");
  for (std::size_t i = 1; i < column.values.size(); ++i) {
    if (column.values[i] == column.values[0]) continue;
    fail(column.places[i].row, column,
         fmt::format("it is a constant, but has {} here and {} in row {}",
                     quote(column.places[i].text), quote(column.places[0].text),
                     column.places[0].row));
  }
  return column.values[0];
}

std::string ColumnReader::place(std::uint64_t row, Symbol column) const {
  return fmt::format("{}: row {}, column {}", name_, row, quote(column.name()));
}

void ColumnReader::fail(std::uint64_t row, const LogColumn& column, const std::string& why) const {
  throw InputError(place(row, column.symbol) + ": error: " + why);
}

void ColumnReader::fail_as_fraction(std::uint64_t row, const LogColumn& column) const {
  fail(row, column,
       "the number is not whole, but the formula makes it an Int; declare it as Real, or give -d "
       "Real if it is undeclared");
}

}  // namespace ltlrace::witness
