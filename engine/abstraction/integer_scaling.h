// Integers in place of the reals that stay multiples of one fraction.
#pragma once

#include <optional>

#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// A system with the same runs, but in which each real that provably stays a multiple of some 1/D
/// is an integer that counts those. Congruences can then be stated of it, and solvers can prove
/// them. Nothing if there is no such real. Each query may take `budget` units.
std::optional<TransitionSystem> scale_to_integers(Task& task, TransitionSystem system,
                                                  std::uint64_t budget);

}  // namespace ltlrace
