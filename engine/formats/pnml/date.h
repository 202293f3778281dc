// Dates in guards. A variable of type Date counts milliseconds since 1970, as in Java.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace ltlrace::pnml {

struct Date {
  /// Without a zone, as if it were in UTC.
  std::int64_t milliseconds = 0;
  bool zoned = false;
};

/// Reads ISO 8601, from `2020-01-31` to `2020-01-31T12:00:00.000+01:00`.
std::optional<Date> parse_date(std::string_view text);

}  // namespace ltlrace::pnml
