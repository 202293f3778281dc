// Values that a log need not give, because the event has no such attribute.
#pragma once

#include <map>
#include <vector>

#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace::witness {

/// For a variable, whether the log gives its value in each state.
using GivenValues = std::map<Symbol, std::vector<bool>>;

/// Whether the formula has one truth value on the trace, whatever the values that are not given.
/// False where that cannot be shown.
bool is_settled(Problem& problem, Term formula, Witness trace, const GivenValues& given);

}  // namespace ltlrace::witness
