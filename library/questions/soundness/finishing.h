// The states from which a final marking can be reached, as a backward fixed point.
#pragma once

#include <vector>

#include "library/questions/soundness/state_space.h"

namespace ltlrace::soundness {

struct Finishing {
  /// For each location of the space. It says nothing of values that the space does not have there.
  std::vector<Term> values;
  /// Whether these are all. Otherwise the budget ran out, or a projection did not end.
  bool complete = false;
};

/// The states of the space, which has no omega, from which its transitions lead to a final marking
/// or to a node that is not expanded.
Finishing finishing_states(const TokenGame& game, DataSpace& data, const StateSpace& space,
                           std::uint64_t budget);

}  // namespace ltlrace::soundness
