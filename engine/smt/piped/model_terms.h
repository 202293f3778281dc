// The literals and operators of a solver's model, as our terms.
#pragma once

#include <optional>
#include <vector>

#include "engine/logic/term.h"
#include "engine/logic/value.h"
#include "support/s_expression.h"

namespace ltlrace {

/// Throws Unsupported.
[[noreturn]] void not_understood(const SExpression& text);

/// `term` as one of this sort, or null. Solvers write an integral Real as they do an Int.
Term as_sort(TermStore& store, Term term, Sort sort);
/// The bit-vectors of this width, or of that of a literal such as `#b101`.
Sort read_model_width(TermStore& store, const SExpression& width);
/// A number or a bit-vector. Null for any other text.
Term read_model_numeral(TermStore& store, const SExpression& text);
/// `text` applies an operator of SMT-LIB's theories to `operands`.
Term apply_model_operator(TermStore& store, const SExpression& text, std::vector<Term> operands);

/// The array that holds `body` at each value of `index`, as far as `sample_indices` finds that out.
/// An uninterpreted sort of indices has so many `elements`.
Term tabulate_lambda(TermStore& store, Term index, Term body, std::size_t elements);

/// Nothing unless the term is a numeral, a truth value, an Element, or an array of those.
std::optional<Value> closed_value(Term term);

}  // namespace ltlrace
