// Removes needless actions from a plan (Nakhost and Müller, ICAPS 2010).
#pragma once

#include <vector>

#include "engine/planning/compiled_task.h"

namespace ltlrace::planning {

/// A plan of the task again, and no longer. It stops after a fixed amount of work, which it adds to
/// `work`, so a long plan may keep some needless actions.
ActionPlan without_needless_actions(CompiledTask& task, const ActionPlan& plan,
                                    std::uint64_t& work);

}  // namespace ltlrace::planning
