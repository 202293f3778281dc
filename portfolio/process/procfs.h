// What /proc tells of processes. Nothing here allocates or locks, so a supervisor may call it.
#pragma once

#include <dirent.h>
#include <sys/types.h>

#include <array>
#include <cstdint>

#include "portfolio/process/descriptor.h"

namespace ltlrace::portfolio {

/// Resident bytes. All are 0 for a process that has ended.
struct Resident {
  std::uint64_t own = 0;
  /// Libraries, mapped files and shared memory, which other processes may hold too.
  std::uint64_t shared = 0;
  /// The most that one process has held since its last exec.
  std::uint64_t peak = 0;

  std::uint64_t total() const { return own + shared; }
  /// Adds another process. The two are taken to share all that they can.
  void add(const Resident& other);
};

Resident resident(pid_t pid);
/// The same, but a page that it shares with its forks is divided among them.
Resident resident_share(pid_t pid);
/// The resident bytes that it has written, and shares with no fork. This walks its page tables.
std::uint64_t private_bytes(pid_t pid);

/// In seconds, with that of the children that it has waited for. Theirs is accurate to a clock
/// tick.
double cpu_seconds(pid_t pid);

/// The id of the process that the system started last, or 0.
pid_t newest_pid();

/// Lists the descendants of this process.
class Descendants {
 public:
  /// Skips the ids below `first`.
  explicit Descendants(pid_t first);
  /// 0 at the end.
  pid_t next();

 private:
  pid_t next_listed();

  pid_t first_;
  Descriptor folder_;
  alignas(dirent64) std::array<char, 8192> entries_{};
  ssize_t size_ = 0;
  ssize_t position_ = 0;
};

}  // namespace ltlrace::portfolio
