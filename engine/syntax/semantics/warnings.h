// Warnings for a formula that is well formed, but may not mean what its author thinks.
#pragma once

#include "engine/syntax/grammar/syntax.h"

namespace ltlrace::syntax {

/// Undeclared names that look like operators or built-in words, as `aUb`, `last` and `abs` do, or
/// like a declared name. Sorts must be known.
void warn_of_names(const Source& source, Syntax& syntax);
/// `wnext(p) <-> q`, which forces q in the last state.
void warn_of_weak_equivalence(const Source& source, Syntax& syntax);

}  // namespace ltlrace::syntax
