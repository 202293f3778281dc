// Temporal formulas as deterministic monitors, which run beside an action system.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/actions/action_system.h"

namespace ltlrace {

/// Its variables sum up the states before the current one. Its terms read them, the current state,
/// and the labels. They may also read `Next(term)`, and `Monitors::more`.
struct Monitor {
  std::vector<Update> initial = {};
  /// Made when a state is left.
  std::vector<Update> updates = {};
  /// A run satisfies the formula if and only if this holds in each state but the last,
  Term can_leave = {};
  /// and this in the last.
  Term can_end = {};
  /// One of the two.
  Term alive = {};
  /// It may skip the steps that change nothing that it reads.
  bool stutters = true;
  /// For a deadline, an Int: while `can_end` is false, it must become true within so many steps.
  Term slack = {};
};

struct Monitors {
  std::vector<Monitor> monitors;
  /// A proposition: this state is not the last.
  Term more;
  /// An Int: the position of the state. The caller keeps it up to date.
  Term time;
  /// No monitor tells the times from this one on apart.
  std::int64_t horizon = 0;
  /// To each monitor, an earlier time is as good as a later one.
  bool only_deadlines = true;
};

/// One for each conjunct of the formulas. Throws Unsupported for a quantifier, a function, a
/// constant, a shift inside a shift, a future operator inside a past one, or too large a monitor.
Monitors monitors_of(TermStore& store, std::vector<Term> formulas);

}  // namespace ltlrace
