#include "portfolio/process/limits.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <initializer_list>

#include "portfolio/process/cgroup.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

struct Unit {
  std::string_view name;
  double factor;
};

/// The value of a number with one of the units, in either case. Negative for any other text.
double quantity(std::string_view text, std::initializer_list<Unit> units) {
  double number = -1;
  const char* end = text.data() + text.size();
  std::string unit(std::from_chars(text.data(), end, number).ptr, end);
  std::erase(unit, ' ');
  for (char& c : unit) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto* found = std::ranges::find(units, unit, &Unit::name);
  return found == units.end() ? -1 : number * found->factor;
}

[[noreturn]] void refuse(std::string_view text, std::string_view place, std::string_view wanted) {
  throw InputError(fmt::format("{}: '{}' is not {}", place, text, wanted));
}

}  // namespace

std::uint64_t default_memory() {
  const auto machine = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  const double bytes = std::min(machine, cgroup_memory_limit().value_or(machine));
  return static_cast<std::uint64_t>(bytes) / 5 * 4 / megabyte * megabyte;
}

Seconds parse_seconds(std::string_view text, std::string_view place, Zero zero) {
  const double seconds =
      quantity(text, {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"min", 60}, {"h", 3600}});
  if ((zero == Zero::Allowed ? seconds >= 0 : seconds > 0) && seconds <= 1e9)
    return Seconds(seconds);
  refuse(text, place,
         zero == Zero::Allowed
             ? "a time; write from 0 to 1e9 seconds, as in 0, 0.5, 20ms or 1min"
             : "a time limit; write above 0 and up to 1e9 seconds, as in 10, 500ms, 5min or 2h");
}

std::uint64_t parse_memory(std::string_view text, std::string_view place) {
  constexpr double k = 0x1p10, m = 0x1p20, g = 0x1p30, t = 0x1p40;
  // clang-format off
  const double bytes = quantity(text, {{"k", k}, {"kb", k}, {"kib", k}, {"m", m}, {"mb", m},
                                       {"mib", m}, {"g", g}, {"gb", g}, {"gib", g}, {"t", t},
                                       {"tb", t}, {"tib", t}});
  // clang-format on
  if (bytes >= m && bytes <= 0x1p60) return static_cast<std::uint64_t>(bytes);
  refuse(text, place, "a memory limit; write at least 1M, with its unit, such as 512M or 4G");
}

std::size_t parse_count(std::string_view text, std::string_view place, std::size_t least) {
  std::size_t count = 0;
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, count);
  const bool whole = parsed.ec == std::errc() && parsed.ptr == end;
  if (whole && count >= least && count <= 1'000'000'000'000'000) return count;
  refuse(text, place, fmt::format("a whole number from {} to 10^15", least));
}

std::string memory_text(std::uint64_t bytes) { return fmt::format("{} MB", bytes / megabyte); }

}  // namespace ltlrace::portfolio
