// The way back from integers, for an invariant.
#pragma once

#include "engine/bits/integer_terms.h"

namespace ltlrace {

/// An equivalent formula over the bit-vectors for which the leaves stand. Arithmetic on them alone
/// is done in bit-vectors so wide that nothing overflows, since solvers are slow on conversions.
Term over_bit_vectors(TermStore& store, const IntegerLeaves& leaves, Term formula);

}  // namespace ltlrace
