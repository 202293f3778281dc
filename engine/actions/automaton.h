// The deterministic automaton of a future LTLf formula, by progression.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace {

/// It reads the formula's letters: its greatest subformulas without a temporal operator.
struct Automaton {
  struct Transition {
    Term guard;
    std::size_t target;
  };
  struct State {
    /// For a position that is not the last. The guards are disjoint.
    std::vector<Transition> transitions;
    /// Where this fails it rejects, whatever the guards say. Elsewhere one of them holds.
    Term can_leave;
    /// It accepts, if this position is the last.
    Term can_end;
    /// One of the two.
    Term alive;
  };

  /// It starts in the first.
  std::vector<State> states;
  /// To repeat a position never changes what it does.
  bool stutters = true;
};

/// Throws Unsupported if it would be too large.
Automaton automaton_of(TermStore& store, Term formula);

}  // namespace ltlrace
