// Splitting a large query into cases that partial evaluation makes small.
#pragma once

#include <vector>

#include "engine/control/command.h"

namespace ltlrace {

/// Formulas of which one is satisfiable if and only if the guard is. That is the guard alone,
/// unless a disjunction of cubes splits it into cases that together are not much larger.
std::vector<Term> guard_cases(Commands& commands, Term guard);

}  // namespace ltlrace
