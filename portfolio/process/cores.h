// The cores that this process may use.
#pragma once

#include <sched.h>

#include <cstddef>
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

cpu_set_t core_set(const std::vector<int>& cores);

/// While it lives, the calling thread runs on one core, unless that has been taken from us.
class PinnedThread {
 public:
  explicit PinnedThread(int core);
  PinnedThread(const PinnedThread&) = delete;
  PinnedThread& operator=(const PinnedThread&) = delete;
  ~PinnedThread();

 private:
  cpu_set_t previous_;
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
