// Builders that fold constants. They are for first-order terms whose shifts have lost their
// strength, as in a tableau: on a user's formula, folding `next(x) = next(x)` would be unsound.
#pragma once

#include <span>
#include <vector>

#include "engine/logic/term.h"
#include "engine/logic/traverse.h"
#include "engine/logic/value.h"

namespace ltlrace {

Term negation(TermStore& store, Term formula);
/// Of any number of formulas. Operands are sorted and deduplicated, but not flattened, since
/// flattening a deep DAG takes quadratic time.
Term conjunction(TermStore& store, std::vector<Term> formulas);
Term disjunction(TermStore& store, std::vector<Term> formulas);
Term implication(TermStore& store, Term premise, Term conclusion);
/// Of two terms of one sort, Bool included.
Term equality(TermStore& store, Term a, Term b);

/// As TermStore::make, but folded. Of the comparisons, it leaves only Equal, Less, LessEqual and
/// the orders on bit-vectors.
Term fold(TermStore& store, Kind kind, std::span<const Term> children);
inline Term fold(TermStore& store, Kind kind, std::initializer_list<Term> children) {
  return fold(store, kind, std::span(children.begin(), children.size()));
}
/// As TermStore::rebuild, but folded.
Term refold(TermStore& store, Term term, std::span<const Term> children);

/// Replaces each key of `memo` in `root` by its value, and folds. `memo` keeps the results.
Term substitute(TermStore& store, Term root, TermMap& memo);

/// The formula for all values of these variables and constants. Those that occur in it are bound.
Term for_all_values(TermStore& store, Term formula, std::span<const Term> leaves);

/// The distinct operands of a nest of `kind` (And or Or), left to right. Any other formula is its
/// own only operand, but the neutral truth value has none.
std::vector<Term> operands(Term formula, Kind kind);

/// The Numeral, truth value or Element that `value` stands for in a witness. For an array, those
/// stored in a ConstArray.
Term value_term(TermStore& store, const Value& value, Sort sort);

}  // namespace ltlrace
