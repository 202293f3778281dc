// The tableau as a reachability problem.
#pragma once

#include <vector>

#include "engine/system/tableau.h"

namespace ltlrace {

/// The problem has a model of n states if and only if there is a path of n states that starts in
/// `initial`, follows `step` and ends in `final`. Constants and functions are shared by all states.
/// The formulas are in the tableau's normal form, but requests occur in both polarities, and
/// `more` not at all.
struct TransitionSystem {
  /// The requests, then the other variables.
  std::vector<Term> variables;
  /// Over the current state.
  Term initial;
  /// Over the current state and, through Next, the following one.
  Term step;
  /// Over the current state.
  Term final;
};

TransitionSystem transition_system(TermStore& store, const Tableau& tableau);

}  // namespace ltlrace
