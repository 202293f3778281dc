#include "results/file/columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "results/file/error.h"
#include "support/decode.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

// `plan` stays last: its fixed length tells a row that lacks only its line end from a cut one.
constexpr std::array<Column, 34> column_table = {{
    {"instance", &Record::instance, Presence::Required},
    {"family", &Record::family},
    {"n", &Record::n},
    {"digest", &Record::digest},
    {"config", &Record::config, Presence::Required},
    {"repetition", &Record::repetition, Presence::Required},
    {"winner", &Record::winner},
    {"status", &Record::status, Presence::Required},
    {"expected", &Record::expected},
    {"length", &Record::length},
    {"wall_s", &Record::wall_s, Presence::Required},
    {"cpu_s", &Record::cpu_s},
    {"peak_mb", &Record::peak_mb},
    {"effort", &Record::effort},
    {"solver_calls", &Record::solver_calls},
    {"timeout_s", &Record::timeout_s, Presence::Required},
    {"memory_limit_mb", &Record::memory_limit_mb},
    {"cores", &Record::cores},
    {"started", &Record::started},
    {"host", &Record::host},
    {"cpu", &Record::cpu},
    {"version", &Record::version},
    {"solver_version", &Record::solver_version},
    {"detail", &Record::detail},
    {"encode_s", &Record::encode_s, Presence::Recent},
    {"solver_s", &Record::solver_s, Presence::Recent},
    {"check_s", &Record::check_s, Presence::Recent},
    {"terms", &Record::terms, Presence::Recent},
    {"setup", &Record::setup, Presence::Recent},
    {"certified", &Record::certified, Presence::Recent},
    {"certify_s", &Record::certify_s, Presence::Recent},
    {"planned", &Record::planned},
    {"probe_us", &Record::probe_us},
    {"plan", &Record::plan},
}};

// Leading apostrophes are looked through, so that the one we add can be told from the name's own.
bool looks_like_formula(std::string_view text) {
  const auto first = text.find_first_not_of('\'');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string format(const std::string& text) {
  return (looks_like_formula(text) ? "'" : "") + to_utf8(text);
}

std::string format(std::uint64_t count) { return std::to_string(count); }
std::string format(Status status) { return std::string(name(status)); }

std::string format(double number) {
  std::string text = fmt::format("{:.6f}", number);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

template <typename T>
std::string format(const std::optional<T>& value) {
  return value ? format(*value) : "";
}

[[noreturn]] void reject(std::string_view cell, std::string_view why) {
  throw Error(fmt::format("'{}' {}", one_line(to_utf8(cell.substr(0, 60))), why));
}

template <typename Number>
bool parse_whole_text(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

bool has_digit_groups(std::string_view cell) {
  return cell.find_first_not_of("0123456789., '\u00A0\u202F") == std::string_view::npos &&
         cell.find_first_not_of("0123456789") != std::string_view::npos;
}

[[noreturn]] void reject_number(std::string_view cell, std::string_view wanted) {
  if (cell.empty()) throw Error(fmt::format("is empty, but must be {}", wanted));
  reject(cell, fmt::format("is not {}{}", wanted,
                           has_digit_groups(cell)
                               ? "; if a spreadsheet added thousands separators, save it without"
                               : ""));
}

void parse(std::string_view cell, std::string& text) {
  if (cell.starts_with('\'') && looks_like_formula(cell)) cell.remove_prefix(1);
  text = to_utf8(cell);
}

void parse(std::string_view cell, double& number) {
  std::string text(trim(cell));
  std::replace(text.begin(), text.end(), ',', '.');
  if (!parse_whole_text(text, number) || !std::isfinite(number) || std::signbit(number)) {
    reject_number(trim(cell), "a number of zero or more");
  }
}

void parse(std::string_view cell, std::uint64_t& count) {
  cell = trim(cell);
  // `12.0` and `12,00` are twelve. `12,000` might be twelve thousand.
  std::string_view digits = cell;
  for (const std::string_view zeros : {".0", ",0", ".00", ",00"}) {
    if (cell.ends_with(zeros)) digits.remove_suffix(zeros.size());
  }
  if (parse_whole_text(digits, count)) return;
  // R writes 100000 as `1e+05`, exactly. A spreadsheet's `1.23457E+11` has lost digits.
  double exact = 0;
  if (cell.find("e+") != std::string_view::npos && parse_whole_text(cell, exact) && exact >= 0 &&
      exact < 1e15 && exact == std::floor(exact)) {
    count = static_cast<std::uint64_t>(exact);
    return;
  }
  if (cell.find("E+") != std::string_view::npos) {
    reject(cell,
           "was rounded by a spreadsheet; format the column as whole numbers, and save again");
  }
  reject_number(cell, "a whole number of zero or more");
}

void parse(std::string_view cell, Status& status) {
  const auto parsed = parse_status(lower_case(trim(cell)));
  if (!parsed) {
    reject(cell, "is none of sat, unsat, unknown, timeout, memout, error, wrong and skipped");
  }
  status = *parsed;
}

template <typename T>
void parse(std::string_view cell, std::optional<T>& value) {
  if (trim(cell).empty() || cell == "NA") return value.reset();  // R writes NA for an empty cell.
  parse(cell, value.emplace());
}

}  // namespace

std::span<const Column> columns() { return column_table; }

const Column* find_column(std::string_view title) {
  const std::string key = lower_case(trim(title));
  for (const Column& column : column_table) {
    if (column.name == key) return &column;
  }
  return nullptr;
}

std::optional<std::string> fault_of_added_title(std::string_view title) {
  if (trim(title).empty()) return "a column needs a name";
  if (trim(title) != title) return "the column name " + quote(title) + " has space around it";
  if (find_column(title) != nullptr || lower_case(title) == format_column) {
    return "result files have a column " + quote(lower_case(title)) + " of their own";
  }
  return std::nullopt;
}

std::string format_added(const std::string& text) {
  const bool numeric = text.find_first_not_of("0123456789.,%eE", 1) == std::string::npos;
  return numeric && text.starts_with('-') ? text : format(text);
}

std::string parse_added(std::string_view cell) {
  std::string text;
  parse(cell, text);
  return text;
}

std::string format_cell(const Record& record, const Column& column) {
  return std::visit([&](auto member) { return format(record.*member); }, column.member);
}

void parse_cell(std::string_view cell, const Column& column, Record& record) {
  std::visit([&](auto member) { parse(cell, record.*member); }, column.member);
}

}  // namespace ltlrace::results
