// Rewrites a problem into a plainer logic, so that no encoding needs to know about strength,
// nested shifts, enumerations, flexible functions, division by zero or bounded operators.
#pragma once

#include <vector>

#include "engine/logic/problem.h"
#include "engine/system/origins.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// How the symbols of a problem appear in its encodings.
struct Signature {
  struct Entry {
    Symbol original;
    /// The same symbol; or one over Int in place of enumerations; or, for a flexible function, one
    /// with the state's position in front.
    Symbol encoded;
  };
  std::vector<Entry> entries;
  std::vector<Sort> uninterpreted_sorts;
};

/// A word satisfies the problem if and only if, with suitable values for the new symbols, it
/// satisfies `initial` and `formula` in its first state and each of `always` in every state.
///
/// The only shift left is `Next(variable)`. It has no strength: in the last state it is an
/// arbitrary value, on which the truth of nothing depends. No divisor that matters can be zero.
struct Lowered {
  Term formula;
  Term initial;
  std::vector<Term> always;
  Signature signature;
  /// As in TransitionSystem.
  bool data_is_position = false;
};

/// `formula` is the problem's own, or an equivalent one. `origins`, if given, is filled in.
Lowered lower(Problem& problem, Term formula, Origins* origins = nullptr);

/// Turns a witness over the encoded symbols into one over the original symbols.
Witness lift(TermStore& store, const Signature& signature, Witness encoded);

}  // namespace ltlrace
