// The cores that this process may use.
#pragma once

#include <cstddef>
#include <vector>

#include "portfolio/process/descriptor.h"

namespace ltlrace::portfolio {

/// The processors of the affinity mask: one of each physical core first, then their siblings.
std::vector<int> available_cores();
std::size_t core_count();

/// Some of the available cores. While it lives, other claims on this machine, from any process,
/// take other cores if there are any.
class CoreClaim {
 public:
  /// Takes all the available cores if there are fewer than `count`.
  explicit CoreClaim(std::size_t count);

  const std::vector<int>& cores() const { return cores_; }
  /// Whether some had to be shared with another claim.
  bool contested() const { return locks_.size() < cores_.size(); }

 private:
  std::vector<int> cores_;
  std::vector<Descriptor> locks_;
};

}  // namespace ltlrace::portfolio
