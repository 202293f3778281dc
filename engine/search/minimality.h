// What a shortest run never does, and a proof may therefore rule out.
#pragma once

#include <cstdint>
#include "engine/system/transition_system.h"

namespace ltlrace {

enum class Minimality : std::uint8_t {
  None,
  /// A state that could be the last is. A certificate can say this: it is part of what the proof
  /// shows.
  EarlyEnd,
  /// Also, no request is made without need. That is a choice among runs.
  Full,
};

/// The system with its minimality constraint. If there is a run, then a shortest one satisfies that
/// in every state.
TransitionSystem with_minimality(TermStore& store, TransitionSystem system,
                                 Minimality rules = Minimality::Full);

/// The system whose steps make no request without need, for a prover that reads no `minimality`. It
/// has a run of each length that the original has. An invariant of it is none of the original.
TransitionSystem without_needless_requests(TermStore& store, TransitionSystem system);

}  // namespace ltlrace
