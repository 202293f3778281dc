// Time and memory limits, and how users write them.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ltlrace::portfolio {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline constexpr std::uint64_t megabyte = std::uint64_t{1} << 20;

/// Four fifths of the machine's memory, or of this process's cgroup limit if that is less.
std::uint64_t default_memory();

struct Limits {
  /// Wall-clock time.
  std::optional<Seconds> time;
  /// Resident bytes, of all processes together. Some strategies grow for ever, so there is always
  /// a limit.
  std::uint64_t memory = default_memory();
  /// CPU time, of all processes together.
  std::optional<Seconds> cpu_time = {};
};

/// A later change of a process's priority. Without root, it can only fall.
struct Demotion {
  std::chrono::milliseconds after;
  /// From 0 to 19, relative to our own level.
  int nice;
  /// It first stands still for this long.
  std::chrono::milliseconds pause{};

  friend bool operator==(const Demotion&, const Demotion&) = default;
};

enum class Zero : std::uint8_t { Refused, Allowed };

// Each throws InputError, which begins with `place`, unless the whole text is such a value.

/// `10`, `0.5`, `500ms`, `30s`, `5min` or `2h`.
Seconds parse_seconds(std::string_view text, std::string_view place, Zero zero = Zero::Refused);
/// In bytes, from `512M` or `1.5G`. The units are powers of 1024.
std::uint64_t parse_memory(std::string_view text, std::string_view place);
std::size_t parse_count(std::string_view text, std::string_view place, std::size_t least);

/// `512 MB`, say.
std::string memory_text(std::uint64_t bytes);

}  // namespace ltlrace::portfolio
