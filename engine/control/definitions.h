// The locals that a conjunction defines.
#pragma once

#include "engine/control/command.h"

namespace ltlrace {

/// Removes the conjuncts that say no more than that some locals equal some terms, and returns those
/// terms. None of them reads one of those locals.
TermMap take_definitions(Commands& commands, std::vector<Term>& conjuncts);

}  // namespace ltlrace
