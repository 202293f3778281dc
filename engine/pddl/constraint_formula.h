// The trajectory constraints of PDDL3 in LTLf. The time of a state is its position.
#pragma once

#include "engine/logic/term.h"
#include "engine/pddl/model.h"

namespace ltlrace::pddl {

Term at_end(TermStore& store, Term condition);

/// For these conditions in place of the constraint's own. `second` is null if it has only one.
Term constraint_formula(TermStore& store, const Constraint& constraint, Term first, Term second);

}  // namespace ltlrace::pddl
