#include "portfolio/process/limits.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstdlib>
#include <initializer_list>
#include <sstream>

#include "portfolio/process/descriptor.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

/// The least limit that `file` gives in a cgroup and its ancestors, or `limit` if that is less.
std::uint64_t cgroup_limit(const std::string& root, std::string group, const char* file,
                           std::uint64_t limit) {
  while (true) {
    const std::string text = read_small_file(root + group + "/" + file);
    const std::uint64_t bytes = std::strtoull(text.c_str(), nullptr, 10);
    if (bytes != 0) limit = std::min(limit, bytes);
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return limit;
    group.erase(slash);
  }
}

struct Unit {
  std::string_view name;
  double factor;
};

/// The value of a number with one of the units, in either case. 0 for any other text.
double quantity(std::string_view text, std::initializer_list<Unit> units) {
  double number = 0;
  const char* end = text.data() + text.size();
  std::string unit(std::from_chars(text.data(), end, number).ptr, end);
  std::erase(unit, ' ');
  for (char& c : unit) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto* found = std::ranges::find(units, unit, &Unit::name);
  return found == units.end() ? 0 : number * found->factor;
}

[[noreturn]] void refuse(std::string_view text, std::string_view place, std::string_view wanted) {
  throw InputError(fmt::format("{}: '{}' is not {}", place, text, wanted));
}

}  // namespace

std::uint64_t default_memory() {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  std::istringstream groups(read_small_file("/proc/self/cgroup"));
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(std::min(line.find('/'), line.size()));
    if (line.starts_with("0::")) {
      bytes = cgroup_limit("/sys/fs/cgroup", group, "memory.max", bytes);
    } else if (line.find(":memory:") != std::string::npos) {
      bytes = cgroup_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes", bytes);
    }
  }
  return bytes / 5 * 4 / megabyte * megabyte;
}

Seconds parse_seconds(std::string_view text, std::string_view place) {
  const double seconds =
      quantity(text, {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"min", 60}, {"h", 3600}});
  if (seconds > 0 && seconds <= 1e9) return Seconds(seconds);
  refuse(text, place,
         "a time limit; write above 0 and up to 1e9 seconds, as in 10, 500ms, 5min or 2h");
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
