// Invariants that hold for all indices of a system's arrays, guessed and then proved.
#pragma once

#include <cstddef>
#include <optional>

#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// The UNSAT, if an invariant shows that no run has more than one state. It tries the kind that is
/// due at this depth of k-induction, if any. The work is bounded.
std::optional<Outcome> prove_for_all_indices(Task& task, const TransitionSystem& system,
                                             std::size_t depth);

}  // namespace ltlrace
