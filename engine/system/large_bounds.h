// Bounded operators whose bounds are too large to write out, in a size that does not depend on
// them.
#pragma once

#include <cstdint>

#include "engine/system/lower.h"

namespace ltlrace {

/// Replaces each bounded operator of `lowered.formula` by unbounded ones over new symbols, and adds
/// the constraints on those. The models, without the new symbols, stay the same. Where an operator
/// falls into parts, those of at most `most_expanded` steps are written out.
void encode_large_bounds(TermStore& store, Lowered& lowered, std::int64_t most_expanded);

}  // namespace ltlrace
