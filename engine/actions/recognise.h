// Finds guarded actions in a formula whose reader gave none, such as that of a net.
#pragma once

#include "engine/actions/action_system.h"

namespace ltlrace {

/// The actions are the cases of what the formula says of every step. Where a case or the first
/// state leaves a value open, a few are picked, so the system is never `exact`. Throws Unsupported
/// if the formula has no such steps, or too many cases.
ActionSystem recognise_actions(Problem& problem);

/// With the system's values in place of the constants. Nothing is folded.
Term with_constants(TermStore& store, Term formula, const ActionSystem& system);

}  // namespace ltlrace
