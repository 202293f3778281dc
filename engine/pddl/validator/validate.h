// Checks a plan against the meaning of the PDDL text. It shares only the parser with grounding and
// search, so that it can catch their mistakes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/pddl/model.h"

namespace ltlrace::pddl {

struct Validation {
  /// Empty if the plan is valid. Else the first step, constraint or goal that fails, with values.
  std::string failure = {};
  std::uint64_t length = 0;
  /// Nothing if the problem has no metric, or that has no value at the end.
  std::optional<Number> metric = {};
};

/// Throws InputError if the text is no plan.
Validation validate(const Model& model, const Source& plan);

}  // namespace ltlrace::pddl
