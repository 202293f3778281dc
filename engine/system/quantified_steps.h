// X, wX, Y and Z inside quantifiers.
#pragma once

#include "engine/logic/term.h"

namespace ltlrace {

/// An equivalent formula in which no temporal operator stands between a quantifier and its
/// variable, since a request could not carry that. Such steps move down to the atoms, as shifts:
/// `X P(a)` becomes `X True & next(P(a))`. A bound variable has the same value in every state.
Term push_quantified_steps(TermStore& store, Term formula);

}  // namespace ltlrace
