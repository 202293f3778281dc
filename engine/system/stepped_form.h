// The stepped normal form, which splits a formula into what holds now and what it requests.
#pragma once

#include "engine/system/transition_system.h"

namespace ltlrace {

/// Fills in all of the tableau but its `variables` and `features`. With `skolemize`, a positive
/// existential quantifier outside all universal ones gives way to new variables.
Tableau stepped_form(TermStore& store, Lowered lowered, bool skolemize);

}  // namespace ltlrace
