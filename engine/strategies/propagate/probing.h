// Probing: case splits that look ahead within one state.
#pragma once

#include "engine/propagation/propagator.h"

namespace ltlrace::propagation {

/// Propagates the obligations. Then it tries each way to meet each open disjunction, and posts the
/// bounds that all ways that work have in common: so a counter that adds 1 or 2 is known to lie
/// between k and 2k after k steps. False if the obligations cannot hold.
bool propagate_with_probing(Propagator& propagator, Obligations& obligations);

}  // namespace ltlrace::propagation
