// A transition system as Horn clauses, in the part of the logic that Spacer takes.
#pragma once

#include "engine/horn/driver.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// Three clauses over one predicate, which holds of the reachable states: for the first state, for
/// a step, and for the last state. They cover the runs that satisfy `known` in every state but the
/// first. The predicate's parameters are the state variables and the constants.
HornProblem linear_abstraction(TermStore& store, const TransitionSystem& system, Term known);

}  // namespace ltlrace
