// Between the witnesses of a problem that was read from PDDL, and plans as text.
#pragma once

#include <string>

#include "engine/formats/input.h"
#include "engine/pddl/validator/validate.h"
#include "support/source.h"

namespace ltlrace {

struct WrittenPlan {
  /// One `(action object ...)` a line.
  std::string text;
  pddl::Validation validation;
};

/// The plan of a model, for which `can_expand()` must hold. A plan that the validator rejects is a
/// fault, and the call throws std::logic_error.
WrittenPlan validated_plan(const Input& input, const Witness& model);

/// The run of a plan that the validator has accepted.
Witness witness_of_valid_plan(const Input& input, const Source& plan);

}  // namespace ltlrace
