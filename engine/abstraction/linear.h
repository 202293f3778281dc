// A transition system as Horn clauses, in the part of the logic that Spacer takes.
#pragma once

#include <array>
#include <string_view>

#include "engine/smt/spacer.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// Three clauses over one predicate, which holds of the reachable states: for the first state, for
/// a step, and for the last state. Every run gives a derivation of False.
struct LinearAbstraction {
  std::array<HornClause, 3> clauses;
  /// The predicate, applied to the state variables and the constants.
  Term reached;
  /// One thing that was left out: `quantifiers`, say. If empty, every derivation gives a run.
  std::string_view left_out;
};

/// For the runs that satisfy `known` in every state but the first.
LinearAbstraction linear_abstraction(TermStore& store, const TransitionSystem& system, Term known);

}  // namespace ltlrace
