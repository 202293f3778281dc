#include "engine/planning/outcomes.h"

#include "engine/actions/plan.h"
#include "engine/planning/elimination.h"

namespace ltlrace::planning {

Outcome outcome_of_plan(Task& task, const ActionTask& actions, CompiledTask& compiled,
                        const ActionPlan& plan) {
  const ActionPlan shorter = without_needless_actions(compiled, plan, task.effort.units);
  return Outcome::sat(witness_of_plan(*actions.system, shorter));
}

Outcome outcome_without_plan(const Task& task, const ActionTask& actions, std::string reason) {
  if (!actions.exact) {
    return Outcome::unknown(UnknownCause::Incomplete,
                            "the guarded actions that it found in the formula give no model");
  }
  return task.bound ? Outcome::bound_reached(*task.bound) : Outcome::unsat(std::move(reason));
}

}  // namespace ltlrace::planning
