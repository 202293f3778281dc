// Plans as text, in the format of the planning competition: one `(action object ...)` a line.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/pddl/model.h"

namespace ltlrace::pddl {

struct PlanLine {
  std::size_t line = 0;
  /// The action and its arguments, in lower case.
  std::vector<std::string> words = {};
};

/// Visits each step, until `visit` returns false. A step may have a number and a colon before it,
/// and a duration in square brackets after it. Throws InputError for any other line.
void for_each_step(const Source& plan, const std::function<bool(const PlanLine&)>& visit);

/// The plan among all that a planner has printed: the lines that look like steps and name an action
/// of the model. If their numbers start again, it is the last plan.
std::string plan_in_output(const Model& model, std::string_view output);

}  // namespace ltlrace::pddl
