// The case of a reachability problem's step that a model takes.
#pragma once

#include "engine/acceleration/transition.h"
#include "engine/logic/traverse.h"
#include "engine/system/reachability.h"

namespace ltlrace {

/// What tells the cases apart: the literals that make the step true.
using StepCase = std::vector<Term>;

/// `values` satisfies the step, and holds each of its variables and the Next of each state
/// variable.
StepCase case_taken(TermStore& store, const Reachability& problem, const TermMap& values);

/// That case as a transition, which implies the step. Nothing if it divides by a variable.
std::optional<TakenTransition> case_transition(TermStore& store, const Reachability& problem,
                                               const StepCase& literals, const TermMap& values);

}  // namespace ltlrace
