// Invariants that bound a quadratic form, such as the distance from the centre of a rotation.
#pragma once

#include <vector>

#include "engine/invariants/search.h"
#include "engine/logic/polynomial.h"

namespace ltlrace {

/// Polynomials of degree 2 that the system's linear updates keep or shrink. These are hints.
/// A form that is linear in some variable bounds none, so those are asked for apart.
std::vector<Polynomial> quadratic_forms(const TransitionSystem& system, bool partly_linear);

/// A bound on each of those forms, or on its negation, that no step is able to raise.
Term bound_quadratic_forms(Task& task, const TransitionSystem& system, const Scope& scope,
                           bool partly_linear);

}  // namespace ltlrace
