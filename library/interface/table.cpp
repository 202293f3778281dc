#include "library/interface/table.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>

#include "library/interface/access.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

using TableColumn = v1::Access::Column;

void write_float(double number, std::string& cell) {
  std::array<char, 320> digits;  // The greatest double has 309.
  if (std::isnan(number)) return cell.clear();
  char* const begin = digits.data();
  // A whole number with an exponent would look as if a spreadsheet had rounded it.
  char* const end = number == std::floor(number)
                        ? std::to_chars(begin, digits.end(), number, std::chars_format::fixed).ptr
                        : std::to_chars(begin, digits.end(), number).ptr;
  cell.assign(begin, end);
  // In `1.234` the point might group thousands.
  if (cell.size() > 4 && cell[cell.size() - 4] == '.') cell += '0';
}

void append_digits(std::int64_t number, unsigned count, char after, std::string& cell) {
  const std::size_t start = cell.size();
  cell.append(count + 1, after);
  for (std::size_t i = count; i-- > 0; number /= 10)
    cell[start + i] = static_cast<char>('0' + number % 10);
}

constexpr std::int64_t no_time = std::numeric_limits<std::int64_t>::min();

std::int64_t units_a_second(unsigned decimals) {
  constexpr std::array<std::int64_t, 10> powers = {
      1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};
  return powers.at(decimals);
}

void write_time(std::int64_t time, unsigned decimals, std::string& cell) {
  cell.clear();
  if (time == no_time) return;
  const std::int64_t unit = units_a_second(decimals);
  const std::int64_t fraction = (time % unit + unit) % unit;
  const std::chrono::sys_seconds moment{
      std::chrono::seconds(time / unit - (time % unit < 0 ? 1 : 0))};
  const auto midnight = std::chrono::floor<std::chrono::days>(moment);
  const std::chrono::year_month_day day{midnight};
  const std::int64_t seconds = (moment - midnight).count();
  append_digits(static_cast<int>(day.year()), 4, '-', cell);
  append_digits(static_cast<unsigned>(day.month()), 2, '-', cell);
  append_digits(static_cast<unsigned>(day.day()), 2, 'T', cell);
  append_digits(seconds / 3600, 2, ':', cell);
  append_digits(seconds / 60 % 60, 2, ':', cell);
  append_digits(seconds % 60, 2, fraction == 0 ? 'Z' : '.', cell);
  if (fraction != 0) append_digits(fraction, decimals, 'Z', cell);
}

void add_text(TableColumn& column, std::string_view text) {
  column.ends.push_back(std::ssize(column.bytes.append(text)));
}

}  // namespace

std::string cell_of(const v1::Value& value) {
  if (value.kind() != v1::Value::Kind::Float) return value.str();
  std::string cell;
  write_float(value.to_double(), cell);
  return cell;
}

CsvRow blank_row(std::size_t columns) { return {1, std::vector<std::string>(columns + 1)}; }

void for_each_row(const v1::Table& table, const std::function<void(const CsvRow&)>& sink) {
  const auto& columns = v1::Access::columns(table);
  CsvRow row = blank_row(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) row.cells[i + 1] = columns[i]->title;
  sink(row);
  for (std::size_t position = 0, rows = table.rows(); position < rows; ++position) {
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i]->write(position, row.cells[i + 1]);
    ++row.number;
    sink(row);
  }
}

}  // namespace ltlrace::library

namespace ltlrace::v1 {

std::size_t Table::Column::size() const {
  return kind == Kind::Texts ? ends.size() : kind == Kind::Floats ? floats.size() : numbers.size();
}

void Table::Column::write(std::size_t row, std::string& cell) const {
  const auto write_text = [&](std::size_t position) {
    const char* start = bytes.data();
    cell.assign(start + (position == 0 ? 0 : ends[position - 1]), start + ends[position]);
  };
  std::array<char, 24> digits;
  switch (kind) {
    case Kind::Texts: return write_text(row);
    case Kind::Coded:
      return numbers[row] < 0 ? cell.clear() : write_text(static_cast<std::size_t>(numbers[row]));
    case Kind::Integers:
      return void(
          cell.assign(digits.data(), std::to_chars(digits.data(), digits.end(), numbers[row]).ptr));
    case Kind::Floats: return library::write_float(floats[row], cell);
    case Kind::Times: return library::write_time(numbers[row], decimals, cell);
  }
}

std::size_t Table::rows() const { return columns_.empty() ? 0 : columns_[0]->size(); }

void Table::add_column(Column column) {
  for (const auto& other : columns_) {
    if (other->title == column.title)
      throw Error("the table has two columns " + quote(column.title));
  }
  if (!columns_.empty() && column.size() != rows()) {
    throw Error(fmt::format("the column {} has {}, but the others have {}", quote(column.title),
                            counted(column.size(), "cell"), rows()));
  }
  columns_.push_back(std::make_shared<const Column>(std::move(column)));
}

void Table::add(std::string title, const std::vector<Value>& cells) {
  Column column = {std::move(title)};
  for (const Value& cell : cells) library::add_text(column, library::cell_of(cell));
  add_column(std::move(column));
}

void Table::add(std::string title, const std::vector<std::string>& cells) {
  Column column = {std::move(title)};
  for (const std::string& cell : cells) library::add_text(column, cell);
  add_column(std::move(column));
}

void Table::add(std::string title, const std::vector<bool>& cells) {
  add_coded(std::move(title), {"false", "true"}, {cells.begin(), cells.end()});
}

void Table::add(std::string title, std::vector<std::int64_t> cells) {
  add_column(
      {.title = std::move(title), .kind = Column::Kind::Integers, .numbers = std::move(cells)});
}

void Table::add(std::string title, std::vector<double> cells) {
  add_column({.title = std::move(title), .kind = Column::Kind::Floats, .floats = std::move(cells)});
}

void Table::add_coded(std::string title, const std::vector<std::string>& labels,
                      std::vector<std::int64_t> positions) {
  for (const std::int64_t position : positions) {
    if (position < std::ssize(labels)) continue;
    throw Error(fmt::format("the column {} has no label at position {}", quote(title), position));
  }
  Column column = {
      .title = std::move(title), .kind = Column::Kind::Coded, .numbers = std::move(positions)};
  for (const std::string& label : labels) library::add_text(column, label);
  add_column(std::move(column));
}

void Table::add_times(std::string title, std::vector<std::int64_t> times, unsigned decimals) {
  constexpr std::int64_t year_1 = -62'135'596'800;
  constexpr std::int64_t year_10000 = 253'402'300'800;
  if (decimals > 9) throw Error("times have at most 9 decimals");
  const std::int64_t unit = library::units_a_second(decimals);
  for (const std::int64_t time : times) {
    if (time == library::no_time || (time / unit > year_1 && time / unit < year_10000)) continue;
    throw Error(fmt::format("the column {} has a time outside the years 1 to 9999", quote(title)));
  }
  add_column({.title = std::move(title),
              .kind = Column::Kind::Times,
              .numbers = std::move(times),
              .decimals = decimals});
}

}  // namespace ltlrace::v1
