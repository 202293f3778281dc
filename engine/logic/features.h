// What a formula uses. Solvers are set up by it, and the portfolio is chosen by it.
#pragma once

#include <span>

#include "engine/logic/term.h"

namespace ltlrace {

/// A bounded operator that is too long to be written out counts as an Int that is shifted.
struct Features {
  bool integers = false;  // Enumerations count: encodings number their values.
  bool reals = false;
  bool nonlinear = false;  // A product of two non-constants, or a divisor that is not a constant.
  bool functions = false;  // Or predicates, or a divisor that may be zero.
  bool sorts = false;      // Uninterpreted ones.
  bool quantifiers = false;
  bool quantified_sorts = false;  // A quantifier over an uninterpreted sort.
  bool shifts = false;            // next, wnext, prev, wprev
  bool past = false;              // Past operators.

  /// Whether the solvers may fail to settle even a single query.
  bool incomplete() const { return quantifiers || nonlinear; }
  bool propositional() const { return !integers && !reals && !functions && !sorts && !quantifiers; }
};

Features features_of(std::span<const Term> roots);
inline Features features_of(Term root) { return features_of(std::span(&root, 1)); }

}  // namespace ltlrace
