// Follows a run in which every step is forced, and jumps over its loops. It needs no solver.
#pragma once

#include <optional>

#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// Nothing once a step is a choice, or a few in a row form no loop that can be accelerated.
std::optional<Witness> fast_forward(Task& task, const TransitionSystem& system);

}  // namespace ltlrace
