// What each request implies for the last state of the trace, however far off that is.
#pragma once

#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// A formula over the current requests, rigid symbols and new constants. For every model, the
/// constants have values that make it true in each state. Requests occur in it only negated.
Term last_state_rules(Task& task, const TransitionSystem& system);

}  // namespace ltlrace
