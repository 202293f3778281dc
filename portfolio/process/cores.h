// The cores that this process may use.
#pragma once

#include <sched.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "portfolio/process/descriptor.h"

namespace ltlrace::portfolio {

/// The processors of the affinity mask: one of each physical core first, then their siblings.
std::vector<int> available_cores();
/// How many of them can be kept busy: all, unless a container's CPU quota is less.
std::size_t core_count();
/// The same for so many processors under a quota. A fraction of a core does not count, since a
/// process that is throttled is timed wrongly; but there is always one.
std::size_t core_count(std::size_t processors, std::optional<double> quota);

/// An affinity mask of any size. One `cpu_set_t` holds only 1,024 processors.
class CoreMask {
 public:
  explicit CoreMask(const std::vector<int>& cores);

  /// As `sched_getaffinity`, which fails with EINVAL if the kernel's mask is longer than ours.
  using Reader = std::function<int(std::size_t bytes, cpu_set_t* mask)>;
  /// That of the calling thread. Tests give a mock of the system call.
  static CoreMask current(const Reader& read = {});

  std::vector<int> cores() const;
  /// Confines the calling thread, and allocates nothing. False, with errno set, if it cannot.
  bool apply() const { return sched_setaffinity(0, bytes(), sets_.data()) == 0; }

 private:
  std::size_t bytes() const { return sets_.size() * sizeof(cpu_set_t); }

  std::vector<cpu_set_t> sets_ = std::vector<cpu_set_t>(1);
};

/// While it lives, the calling thread runs on one core, unless that has been taken from us.
class PinnedThread {
 public:
  explicit PinnedThread(int core);
  PinnedThread(const PinnedThread&) = delete;
  PinnedThread& operator=(const PinnedThread&) = delete;
  ~PinnedThread();

 private:
  CoreMask previous_ = CoreMask::current();
};

/// Some of the available cores. While it lives, other claims on this machine, from any process,
/// take other cores if there are any.
class CoreClaim {
 public:
  /// Takes at most `core_count()`.
  explicit CoreClaim(std::size_t count);

  const std::vector<int>& cores() const { return cores_; }
  /// Whether some had to be shared with another claim.
  bool contested() const { return locks_.size() < cores_.size(); }

 private:
  std::vector<int> cores_;
  std::vector<Descriptor> locks_;
};

/// For a race that is given no cores. Where a quota leaves it fewer than it sees, it must keep to
/// so many, or all its members would be throttled alike, whatever their priority. Else this claims
/// none.
CoreClaim claim_quota();

}  // namespace ltlrace::portfolio
