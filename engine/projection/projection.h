// Model-based projection (Komuravelli, Gurfinkel and Chaki, 2014): of the disjuncts that
// eliminating an existential quantifier would give, only one that holds in a given model.
#pragma once

#include <optional>
#include <span>

#include "engine/logic/traverse.h"
#include "engine/projection/conjunction.h"

namespace ltlrace {

/// Constraints without the unknowns, which hold at the point, and imply that some values of the
/// unknowns satisfy the given ones. The point must satisfy those.
///
/// If they are linear, and none has both an Int that goes and a Real that stays, then all points
/// give only finitely many results. Otherwise an unknown may just keep its value.
Conjunction project(Conjunction constraints, std::vector<Term> unknowns, const Point& point);

/// The same for a quantifier-free formula that `values` satisfies, onto the kept leaves. Nothing if
/// `PolynomialCase` fails.
std::optional<Term> project(TermStore& store, Term formula, std::span<const Term> kept,
                            const TermMap& values);

}  // namespace ltlrace
