// From the rows of a transition to the segments of a witness.
#pragma once

#include <functional>

#include "engine/acceleration/transition.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// Appends the states that the transition passes. `value` gives that of each variable and parameter
/// at its start. Throws Unsupported if a count is too great for a witness.
void append_rows(const std::vector<TransitionRow>& rows, const std::function<Number(Term)>& value,
                 WitnessBuilder& witness);

/// Adds the constants, and writes a short witness out. Throws Unsupported if its states are too
/// many.
Witness finished_witness(WitnessBuilder& builder, std::map<Symbol, Value> constants);

}  // namespace ltlrace
