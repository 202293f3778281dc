// Bit-vectors for integers that are only compared, as those of an enumeration are, so that a SAT
// solver takes an obligation over bit-vectors.
#pragma once

#include <optional>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace::certificate {

/// Formulas over propositions and bit-vectors alone that are satisfiable if and only if these are.
/// Nothing if these have any other theory, or compute with an integer.
std::optional<std::vector<Term>> over_bits_alone(TermStore& store, std::vector<Term> formulas);

}  // namespace ltlrace::certificate
