#include "library/interface/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>

#include "library/interface/access.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

using TableColumn = v1::Access::Column;

constexpr std::int64_t million = 1'000'000;

/// The millionths of the shortest decimal that rounds to the number, if it is that short. No two
/// decimals of 15 digits round to one double, so any that does is the shortest.
std::optional<std::int64_t> millionths_of(double number) {
  if (!(std::abs(number) < 1e9)) return std::nullopt;
  const auto millionths = static_cast<std::int64_t>(number * 1e6 + (number < 0 ? -0.5 : 0.5));
  return static_cast<double>(millionths) / 1e6 == number ? std::optional(millionths) : std::nullopt;
}

/// Writes the last `count` digits, and returns the end.
char* put_digits(std::int64_t number, unsigned count, char after, char* at) {
  auto rest = static_cast<std::uint32_t>(number);
  for (unsigned i = count; i-- > 0; rest /= 10) at[i] = static_cast<char>('0' + rest % 10);
  at[count] = after;
  return at + count + 1;
}

void write_millionths(std::int64_t millionths, std::string& cell) {
  std::array<char, 24> digits;
  char* end = digits.data();
  if (millionths < 0) *end++ = '-';
  const std::int64_t size = std::abs(millionths);
  end = std::to_chars(end, digits.end(), size / million).ptr;
  if (size % million != 0) {
    char* const point = end;
    end = std::to_chars(point, digits.end(), million + size % million).ptr;
    *point = '.';
    while (end[-1] == '0') --end;
  }
  cell.assign(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void write_any_float(double number, std::string& cell) {
  std::array<char, 32> digits;
  if (std::isnan(number)) return cell.clear();
  // Written in full, a large whole number would get its exact digits, and not its shortest.
  const char* const end =
      std::abs(number) < 1e15
          ? std::to_chars(digits.data(), digits.end(), number).ptr
          : std::to_chars(digits.data(), digits.end(), number, std::chars_format::scientific).ptr;
  cell.assign(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void write_float(double number, std::string& cell) {
  const std::optional<std::int64_t> millionths = millionths_of(number);
  millionths ? write_millionths(*millionths, cell) : write_any_float(number, cell);
  // In `1.234` the point might group thousands.
  if (cell.size() > 4 && cell[cell.size() - 4] == '.') cell += '0';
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
  const std::int64_t fraction = time % unit < 0 ? time % unit + unit : time % unit;
  const std::chrono::sys_seconds moment{
      std::chrono::seconds(time / unit - (time % unit < 0 ? 1 : 0))};
  const auto midnight = std::chrono::floor<std::chrono::days>(moment);
  const std::chrono::year_month_day day{midnight};
  const std::int64_t seconds = (moment - midnight).count();
  std::array<char, 32> text;
  char* end = put_digits(static_cast<int>(day.year()), 4, '-', text.data());
  end = put_digits(static_cast<unsigned>(day.month()), 2, '-', end);
  end = put_digits(static_cast<unsigned>(day.day()), 2, 'T', end);
  end = put_digits(seconds / 3600, 2, ':', end);
  end = put_digits(seconds / 60 % 60, 2, ':', end);
  end = put_digits(seconds % 60, 2, fraction == 0 ? 'Z' : '.', end);
  if (fraction != 0) end = put_digits(fraction, decimals, 'Z', end);
  cell.append(text.data(), static_cast<std::size_t>(end - text.data()));
}

void add_text(TableColumn& column, std::string_view text) {
  column.ends.push_back(std::ssize(column.bytes.append(text)));
}

void for_each_row(const v1::Table& table, const RowSource::Sink& sink,
                  const std::optional<std::size_t>& unread) {
  const auto& columns = v1::Access::columns(table);
  CsvRow row = blank_row(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) row.cells[i + 1] = columns[i]->title;
  sink(row);
  for (std::size_t position = 0, rows = table.rows(); position < rows; ++position) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (i + 1 != unread && columns[i]->may_change_at(position))
        columns[i]->write(position, row.cells[i + 1]);
    }
    ++row.number;
    sink(row);
  }
}

std::optional<Number> number_at(const v1::Table& table, std::uint64_t row, std::size_t position) {
  if (position == 0 || row < 2) return std::nullopt;
  const TableColumn& column = *v1::Access::columns(table)[position - 1];
  if (column.kind == TableColumn::Kind::Integers) return column.numbers[column.place_of(row - 2)];
  if (column.kind != TableColumn::Kind::Floats) return std::nullopt;
  const std::optional<std::int64_t> millionths =
      millionths_of(column.floats[column.place_of(row - 2)]);
  return millionths ? std::optional(Number(*millionths) / million) : std::nullopt;
}

RowSource::Times times_at(const v1::Table& table, std::size_t position) {
  if (position == 0) return {};
  const TableColumn& column = *v1::Access::columns(table)[position - 1];
  if (column.kind != TableColumn::Kind::Times) return {};
  return [&column,
          unit = units_a_second(column.decimals)](std::uint64_t row) -> std::optional<Number> {
    const std::int64_t time = column.numbers[column.place_of(row - 2)];
    if (time == no_time) return std::nullopt;
    return time % unit == 0 ? Number(time / unit) : Number(time) / unit;
  };
}

}  // namespace

std::string cell_of(const v1::Value& value) {
  if (value.kind() != v1::Value::Kind::Float) return value.str();
  std::string cell;
  write_float(value.to_double(), cell);
  return cell;
}

CsvRow blank_row(std::size_t columns) { return {1, std::vector<std::string>(columns + 1)}; }

RowSource rows_of(const v1::Table& table) {
  return {
      [&table](const auto& sink, const auto& unread) { for_each_row(table, sink, unread); },
      [&table](std::uint64_t row, std::size_t position) { return number_at(table, row, position); },
      [&table](std::size_t position) { return times_at(table, position); }};
}

}  // namespace ltlrace::library

namespace ltlrace::v1 {

std::size_t Table::Column::size() const {
  if (!changes.empty()) return rows;
  return kind == Kind::Texts ? ends.size() : kind == Kind::Floats ? floats.size() : numbers.size();
}

void Table::Column::drop_repeats() {
  if (kind == Kind::Texts || !changes.empty()) return;
  rows = size();
  const auto drop = [&](auto& cells) {
    auto* const cell = cells.data();
    const std::size_t count = rows;
    std::size_t kept = 0;
    std::uint64_t above = 0;
    for (std::size_t first = 0; first < count; first += 64) {
      changes_before.push_back(kept);
      std::uint64_t word = 0;
      for (std::size_t row = first, end = std::min(count, first + 64); row < end; ++row) {
        const auto bits = std::bit_cast<std::uint64_t>(cell[row]);  // So that a NaN equals itself.
        if (bits == above && row > 0) continue;
        above = bits;
        word |= std::uint64_t{1} << (row - first);
        cell[kept++] = cell[row];
      }
      changes.push_back(word);
    }
    cells.resize(kept);
    cells.shrink_to_fit();
  };
  kind == Kind::Floats ? drop(floats) : drop(numbers);
}

std::size_t Table::Column::place_of(std::size_t row) const {
  const auto so_far = static_cast<std::size_t>(std::popcount(changes[row / 64] << (63 - row % 64)));
  return changes_before[row / 64] + so_far - 1;
}

void Table::Column::write(std::size_t row, std::string& cell) const {
  const auto write_text = [&](std::size_t position) {
    const char* start = bytes.data();
    cell.assign(start + (position == 0 ? 0 : ends[position - 1]), start + ends[position]);
  };
  std::array<char, 24> digits;
  const std::size_t at = kind == Kind::Texts ? row : place_of(row);
  switch (kind) {
    case Kind::Texts: return write_text(at);
    case Kind::Coded:
      return numbers[at] < 0 ? cell.clear() : write_text(static_cast<std::size_t>(numbers[at]));
    case Kind::Integers:
      return void(
          cell.assign(digits.data(), std::to_chars(digits.data(), digits.end(), numbers[at]).ptr));
    case Kind::Floats: return library::write_float(floats[at], cell);
    case Kind::Times: return library::write_time(numbers[at], decimals, cell);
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
  column.drop_repeats();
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
