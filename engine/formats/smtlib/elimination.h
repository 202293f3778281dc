// Puts the variables of a transition system in the place of those of a clause.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "engine/formats/smtlib/builder.h"

namespace ltlrace::smtlib {

/// An argument of a predicate, and the term of the system that holds its value.
using Link = std::pair<Term, Term>;

/// Formulas without Bound terms that can all hold if and only if the constraints can, with each
/// argument equal to its term. A variable that an equation defines gives way to its definition,
/// which is shared; `new_local` supplies a term for each other. Takes linear time.
std::vector<Term> eliminate_variables(TermBuilder& builder, std::span<const Link> links,
                                      std::span<const Term> constraints,
                                      const std::function<Term(Sort)>& new_local);

}  // namespace ltlrace::smtlib
