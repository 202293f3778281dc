// What the tests of races share: members that are our own workers, and shell scripts.
#pragma once

#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <string>
#include <string_view>

#include "portfolio/race/race.h"
#include "tests/paths.h"

namespace ltlrace::portfolio {

using namespace std::chrono_literals;

inline constexpr std::string_view easy = "x = 0 & G(wnext(x) = x + 1) & F(x = 3)";
/// `unravel` never ends on it.
inline constexpr std::string_view endless = "G(x > 3) & F(x < 2)";

inline Member worker(std::string_view config) { return {parse_config(config)}; }

inline Member script(const std::string& name, const std::string& text) {
  return {OutsideSolver{
      name, {"sh", "-c", text, "sh", "{file}", "{sort}"}, true, {"^SAT"}, {"^UNSAT"}, {"^DUNNO"}}};
}

inline portfolio::Setup within(Seconds time = 120s, std::uint64_t memory = 2048 * megabyte) {
  return {test::program(), {time, memory}};
}

inline bool says(const Reply& reply, std::string_view part) {
  return reply.detail.find(part) != std::string::npos;
}

/// A file in which scripts leave a number.
struct Note {
  MemoryFile file{""};

  std::string path() const { return file.path(); }
  int number() const { return std::atoi(read_small_file(path()).c_str()); }
  /// A script that waits until it is written.
  std::string awaited() const {
    return fmt::format("until [ -s {} ]; do sleep 0.01; done;", path());
  }
  bool names_dead_process() const { return number() > 0 && kill(number(), 0) != 0; }
};

}  // namespace ltlrace::portfolio
