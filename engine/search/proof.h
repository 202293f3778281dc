// Why a system has no run, in a form that can become a certificate.
#pragma once

#include <cstddef>

#include "engine/logic/term.h"

namespace ltlrace {

/// The argument is k-induction: every state of a run satisfies the invariant, and is not the last.
/// The invariant may rely on the system's constraints, but not on a run being shortest.
struct Proof {
  /// Over the system's variables in one state. Null for True.
  Term invariant = {};
  /// The k of the induction.
  std::size_t depth = 1;
  /// The invariant need only hold once in every so many consecutive states.
  std::size_t period = 1;
  /// Whether the claim is only that no run ends within `depth` states, and that no path from the
  /// start has more.
  bool is_bounded = false;

  static Proof bounded(std::size_t states) { return {.depth = states, .is_bounded = true}; }
};

}  // namespace ltlrace
