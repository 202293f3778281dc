#include "engine/formats/pnml/date.h"

#include <chrono>
#include <cstddef>

namespace ltlrace::pnml {
namespace {

/// Takes fields off the front of a text. After the first mismatch, `failed` stays true.
struct DateFields {
  std::string_view rest;
  bool failed = false;

  bool accept(char sign) {
    const bool found = rest.starts_with(sign);
    if (found) rest.remove_prefix(1);
    return found;
  }
  void expect(char sign) { failed |= !accept(sign); }
  bool at_digit() const { return !rest.empty() && rest[0] >= '0' && rest[0] <= '9'; }
  int number(std::size_t digits, int most) {
    int value = 0;
    for (; digits > 0 && at_digit(); --digits, rest.remove_prefix(1))
      value = 10 * value + (rest[0] - '0');
    failed |= digits > 0 || value > most;
    return value;
  }
};

std::chrono::milliseconds time_of_day(DateFields& fields) {
  std::chrono::milliseconds time = std::chrono::hours(fields.number(2, 23));
  fields.expect(':');
  time += std::chrono::minutes(fields.number(2, 59));
  if (!fields.accept(':')) return time;
  time += std::chrono::seconds(fields.number(2, 59));
  if (!fields.accept('.')) return time;
  // Nothing finer than a millisecond can be told.
  for (int unit = 100; fields.at_digit(); unit /= 10)
    time += std::chrono::milliseconds(unit * fields.number(1, unit > 0 ? 9 : 0));
  return time;
}

}  // namespace

std::optional<Date> parse_date(std::string_view text) {
  DateFields fields{text};
  const std::chrono::year year(fields.number(4, 9999));
  fields.expect('-');
  const int month = fields.number(2, 12);
  fields.expect('-');
  const std::chrono::year_month_day day = year / month / fields.number(2, 31);
  if (fields.failed || !day.ok()) return {};
  std::chrono::milliseconds time = std::chrono::sys_days(day).time_since_epoch();
  if (fields.accept('T') || fields.accept(' ')) time += time_of_day(fields);
  bool zoned = fields.accept('Z');
  if (const bool east = !zoned && fields.accept('+'); east || (!zoned && fields.accept('-'))) {
    std::chrono::minutes offset = std::chrono::hours(fields.number(2, 18));
    if (fields.accept(':') || fields.at_digit())
      offset += std::chrono::minutes(fields.number(2, 59));
    time += east ? -offset : offset;
    zoned = true;
  }
  if (fields.failed || !fields.rest.empty()) return {};
  return Date{time.count(), zoned};
}

}  // namespace ltlrace::pnml
