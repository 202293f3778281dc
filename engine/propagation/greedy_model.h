// Looks for a model of the residual formula without a solver.
#pragma once

#include <span>
#include <vector>

#include "engine/propagation/propagator.h"

namespace ltlrace::propagation {

/// Quantifiers and uninterpreted sorts take a solver.
inline bool admits_greedy_search(const Features& features) {
  return !features.quantifiers && !features.sorts;
}

/// Meets the residual formula state by state, choosing greedily within the bounds that are known
/// and never going back on a state. On success, every formula is true under the values that
/// `Facts::sample` then gives. On failure, which proves nothing, the facts are as they were. Either
/// way, what was posted before is retired.
bool find_greedy_model(Propagator& propagator, std::span<const Obligations> residual);

}  // namespace ltlrace::propagation
