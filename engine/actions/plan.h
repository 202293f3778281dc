// From a plan to a witness of the problem's formula, and back.
#pragma once

#include <cstdint>

#include "engine/actions/action_system.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// The number of actions taken. It stops counting at `max_witness_states`.
std::uint64_t plan_length(const ActionPlan& plan);

/// It joins the last step if that has the same action.
void append_step(ActionPlan& plan, PlanStep step);

/// The run that takes these actions, whose guards it does not check. In a long plan, repetitions
/// become loops. Throws Unsupported if the run is too large to be kept.
Witness witness_of_plan(const ActionSystem& system, const ActionPlan& plan);

/// The actions of a model of the formula that `encode_actions` gave. `witness.can_expand()` must
/// hold.
ActionPlan plan_of_witness(const ActionSystem& system, const Witness& witness);

}  // namespace ltlrace
