#include "engine/logs/timestamp.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "engine/formats/process/decimal.h"

namespace ltlrace::logs {
namespace {

constexpr std::int64_t seconds_a_day = 86'400;
// As a spreadsheet counts them.
constexpr std::int64_t days_to_1970 = 25'569;
constexpr std::int64_t days_to_2100 = 73'051;
constexpr std::int64_t nanoseconds_a_second = 1'000'000'000;

/// Takes fields off the front of a text. After the first mismatch, `failed` stays true.
struct TimeFields {
  std::string_view rest;
  bool failed = false;

  bool accept(char sign) {
    const bool found = !rest.empty() && rest[0] == sign;
    if (found) rest.remove_prefix(1);
    return found;
  }
  bool accept(std::string_view word) {
    const bool found = rest.starts_with(word[0]) && rest.starts_with(word);
    if (found) rest.remove_prefix(word.size());
    return found;
  }
  static bool is_digit(char sign) { return sign >= '0' && sign <= '9'; }
  std::size_t digits() const {
    std::size_t count = 0;
    while (count < rest.size() && is_digit(rest[count])) ++count;
    return count;
  }
  int number(std::size_t least_digits, std::size_t most_digits, int most) {
    std::size_t count = 0;
    int value = 0;
    for (; count < std::min(most_digits, rest.size()) && is_digit(rest[count]); ++count)
      value = 10 * value + (rest[count] - '0');
    rest.remove_prefix(count);
    failed |= count < least_digits || value > most;
    return value;
  }
};

struct WrittenDate {
  int year = 0;
  int month = 0;
  int day = 0;
  /// The month and the day may be the other way round.
  bool ambiguous = false;
};

WrittenDate take_date(TimeFields& fields) {
  const bool year_first = fields.digits() == 4;
  const int first = fields.number(1, year_first ? 4 : 2, 9999);
  const char sign = fields.rest.empty() ? '\0' : fields.rest[0];
  fields.failed |= (sign != '-' && sign != '/' && sign != '.') || !fields.accept(sign);
  const int second = fields.number(1, 2, 31);
  fields.failed |= !fields.accept(sign);
  if (year_first) return {first, second, fields.number(1, 2, 31)};
  return {fields.number(4, 4, 9999), second, first, sign != '.'};
}

Number take_time_of_day(TimeFields& fields) {
  int hour = fields.number(1, 2, 23);
  fields.failed |= !fields.accept(':');
  Number seconds = std::int64_t{60} * fields.number(2, 2, 59);
  if (fields.accept(':')) {
    seconds += fields.number(2, 2, 60);
    if (fields.accept('.') || fields.accept(',')) {
      const std::size_t places = std::min<std::size_t>(fields.digits(), 9);
      const int fraction = fields.number(1, 9, nanoseconds_a_second);
      if (fraction != 0) seconds += fraction / Number::power(10, places);
    }
  }
  fields.accept(' ');
  const bool afternoon = fields.accept("PM") || fields.accept("pm");
  if (afternoon || fields.accept("AM") || fields.accept("am")) {
    fields.failed |= hour < 1 || hour > 12;
    hour = hour % 12 + (afternoon ? 12 : 0);
    fields.accept(' ');
  }
  return seconds + std::int64_t{3600} * hour;
}

/// The seconds east of UTC.
std::optional<std::int64_t> take_zone(TimeFields& fields) {
  if (fields.accept('Z') || fields.accept("UTC") || fields.accept("GMT")) return 0;
  const bool east = fields.accept('+');
  if (!east && !fields.accept('-')) return std::nullopt;
  std::int64_t offset = std::int64_t{3600} * fields.number(2, 2, 18);
  if (fields.accept(':') || fields.digits() > 0)
    offset += std::int64_t{60} * fields.number(2, 2, 59);
  return east ? offset : -offset;
}

}  // namespace

void TimeReader::observe(std::string_view text) {
  TimeFields fields{text};
  const WrittenDate date = take_date(fields);
  if (fields.failed || !date.ambiguous) return;
  day_first_ |= date.day > 12;
  month_first_ |= date.month > 12;
}

std::optional<Number> TimeReader::read(std::string_view text) {
  constexpr std::string_view unreadable =
      "is no time; write one like 2024-01-31 12:00:00, or a number of seconds";
  TimeFields fields{text};
  WrittenDate date = take_date(fields);
  if (fields.failed) {
    const std::optional<Number> seconds = process::parse_decimal(text);
    like_days_ = like_days_ && seconds > days_to_1970 && seconds < days_to_2100;
    return seconds ? in_form(Form::Seconds, *seconds) : fail(unreadable);
  }
  if (date.ambiguous && date.day != date.month) {
    observe(text);
    if (day_first_ == month_first_) {
      return fail(
          "may have the day or the month first, and the other dates do not settle it; write dates "
          "like 2024-01-31");
    }
    if (month_first_) std::swap(date.day, date.month);
  }
  const std::chrono::year_month_day day = std::chrono::year(date.year) / date.month / date.day;
  if (!day.ok()) return fail("is no day of the calendar");
  Number seconds = std::chrono::sys_days(day).time_since_epoch().count() * seconds_a_day;
  if (fields.accept('T') || fields.accept(", ") || fields.accept(' '))
    seconds += take_time_of_day(fields);
  const std::optional<std::int64_t> zone = take_zone(fields);
  if (fields.failed || !fields.rest.empty()) return fail(unreadable);
  return in_form(zone ? Form::Zoned : Form::Local, seconds - zone.value_or(0));
}

std::optional<Number> TimeReader::fail(std::string_view problem) {
  problem_ = problem;
  return std::nullopt;
}

std::optional<Number> TimeReader::in_form(Form form, Number seconds) {
  if (form_.value_or(form) != form) {
    return fail(
        "cannot be compared with the times before it: either all have a zone, or none, or all are "
        "numbers");
  }
  form_ = form;
  return seconds;
}

std::optional<std::string> timestamp_text(const Number& seconds) {
  constexpr std::int64_t end_of_9999 = 253'402'300'800;
  const Number fraction = (seconds - seconds.floor()) * nanoseconds_a_second;
  if (!fraction.is_integer() || seconds < 0 || seconds >= end_of_9999) return std::nullopt;
  const std::int64_t whole = seconds.floor().to_int64().value();
  const std::chrono::year_month_day day{
      std::chrono::sys_days(std::chrono::days(whole / seconds_a_day))};
  std::string decimals = fmt::format("{:09}", fraction.to_int64().value());
  while (decimals.size() > 3 && decimals.back() == '0') decimals.pop_back();
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{}+00:00", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                     whole / 3600 % 24, whole / 60 % 60, whole % 60, decimals);
}

}  // namespace ltlrace::logs
