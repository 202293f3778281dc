// The ranges of a prophecy variable on which an invariant may have something to say.
#pragma once

#include <vector>

#include "engine/arrays/prophecy.h"

namespace ltlrace {

/// By location, formulas over its live variables and the prophecy variables: that its loop has
/// passed a cell already, and that the loop before `exit` will come to one. These are hints.
std::vector<std::vector<Term>> cell_ranges(TermStore& store, const ControlGraph& graph,
                                           EdgeAccesses& accesses, const Prophecy& prophecy);

}  // namespace ltlrace
