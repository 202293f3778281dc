// What the strategies over guarded actions answer.
#pragma once

#include <string>

#include "engine/planning/compiled_task.h"
#include "engine/search/task.h"

namespace ltlrace::planning {

/// The run of the plan, without its needless actions. Each action must have an operator.
Outcome outcome_of_plan(Task& task, const ActionTask& actions, CompiledTask& compiled,
                        const ActionPlan& plan);

/// The actions have no plan, for this reason. That settles the problem only if they are exact, and
/// under a bound only for the lengths that it allows.
Outcome outcome_without_plan(const Task& task, const ActionTask& actions, std::string reason);

}  // namespace ltlrace::planning
