// The literals that make a formula true in a model.
#pragma once

#include <vector>

#include "engine/logic/partial_evaluation.h"

namespace ltlrace {

/// Literals that hold under `values`, and together give each of the quantifier-free terms the case
/// that it takes there: a formula its truth value, and an Ite its branch. Each is a proposition,
/// its negation, or a comparison. `values` has a value for each leaf and each Next.
std::vector<Term> implicant(TermStore& store, std::vector<Term> terms, const TermMap& values);

/// The same under an evaluator that gives each leaf a value. A false equation is only negated.
std::vector<Term> implicant(TermStore& store, std::vector<Term> terms, PartialEvaluator& evaluate);

/// For a negated equation over numbers, the strict inequality that holds. Else the literal itself.
Term convex_literal(TermStore& store, Term literal, PartialEvaluator& evaluate);

}  // namespace ltlrace
