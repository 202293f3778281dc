// The shape that Horn clauses and VMT share: Init & G(X True -> Step) & F Error.
#pragma once

#include "engine/logic/problem.h"
#include "support/source.h"

namespace ltlrace::smtlib {

/// `step` between each state and the next. Its shifts never leave the word where it matters, so
/// it may have been folded.
Term in_every_step(TermStore& store, Term step);

/// Conjoins `formula`, whose text starts at `offset`, to the problem.
void add_conjunct(Problem& problem, const Source& source, Term formula, Offset offset);

}  // namespace ltlrace::smtlib
