// Integers in place of the reals that keep to a grid.
#pragma once

#include "engine/analysis/minimality.h"

namespace ltlrace {

/// A machine with the same runs, but in which each real that provably stays a multiple of some 1/D
/// is an integer that counts those. Congruences can then be stated of it, and solvers can prove
/// them. If there is no such real, `state` is unchanged. Each query may take `budget` units.
Machine on_grid(Task& task, Machine machine, std::uint64_t budget);

}  // namespace ltlrace
