// Looks for a model of the residue without a solver.
#pragma once

#include <span>
#include <vector>

#include "engine/analysis/propagation/propagator.h"

namespace ltlrace::propagation {

/// Quantifiers and uninterpreted sorts take a solver.
inline bool can_guess(const Features& features) { return !features.quantifiers && !features.sorts; }

/// Meets the residue state by state, choosing greedily within the bounds that are known and never
/// going back on a state. On success, every formula is true under the values that `Facts::sample`
/// then gives. On failure, which proves nothing, the facts are as they were. Either way,
/// what was posted before is retired.
bool guess_model(Propagator& propagator, std::span<const Duties> residue);

}  // namespace ltlrace::propagation
