// Bit-vectors for the integers that number an enumeration, so that a SAT solver takes the system.
#pragma once

#include <optional>

#include "engine/transform/pass.h"

namespace ltlrace {

/// Rewrites the system so that it has the same runs and no integers. That takes each to be a small
/// natural number in every state, and to be only compared. Otherwise, or if there is none, it gives
/// nothing and leaves the system alone.
std::optional<BackTranslation> bounded_integers_to_bits(TermStore& store, TransitionSystem& system);

}  // namespace ltlrace
