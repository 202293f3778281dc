// Assertions as linear Horn clauses.
#pragma once

#include <vector>

#include "engine/formats/smtlib/script.h"

namespace ltlrace::smtlib {

/// `body & constraints -> head`, for all values of its Bound terms.
struct Clause {
  /// An applied predicate. Null in a fact.
  Term body = {};
  /// Free of predicates and quantifiers. None is a conjunction.
  std::vector<Term> constraints = {};
  /// An applied predicate. Null in a query, whose head is `false`.
  Term head = {};
  Offset offset = 0;
};

/// Clauses that together say what the assertion does. Throws InputError if it is not made of
/// linear Horn clauses, or if its meaning could hang on a division by zero.
std::vector<Clause> clauses_of(TermBuilder& builder, const Assertion& assertion);

}  // namespace ltlrace::smtlib
