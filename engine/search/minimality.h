// What a shortest run never does, and a proof may therefore rule out.
#pragma once

#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// The system with its minimality constraint: no request is made without need, and a state that
/// could be the last is. If there is a run, then a shortest one satisfies this in every state.
TransitionSystem with_minimality(TermStore& store, TransitionSystem system);
/// The same, unless the option `minimality` is off. For a certificate, only the second rule holds:
/// it is part of what the proof shows, where the first is a choice among runs.
TransitionSystem for_proofs(const Task& task, const TransitionSystem& system);

}  // namespace ltlrace
