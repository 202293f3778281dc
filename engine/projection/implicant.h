// The literals that make a formula true in a model.
#pragma once

#include <vector>

#include "engine/logic/traverse.h"

namespace ltlrace {

/// Literals that hold under `values`, and together give each of the quantifier-free terms the case
/// that it takes there: a formula its truth value, and an Ite its branch. Each is a proposition,
/// its negation, or a comparison. `values` has a value for each leaf and each Next.
std::vector<Term> implicant(TermStore& store, std::vector<Term> terms, const TermMap& values);

}  // namespace ltlrace
