// Merges the tomorrow formulas of a conjunction.
#pragma once

#include "engine/logic/term.h"

namespace ltlrace {

/// Rewrites `X a & X b` to `X(a & b)` in the outermost conjunction, and so on inside. Both ask for
/// a next state in which a and b hold. Constraints on n states then take n requests, not n²/2.
Term gather_tomorrows(TermStore& store, Term formula);

}  // namespace ltlrace
