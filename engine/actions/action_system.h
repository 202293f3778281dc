// Guarded actions over ground variables: the form in which planners see a problem.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/logic/problem.h"

namespace ltlrace {

/// `variable := value`. The value has the variable's sort, and reads the state before the action.
struct Update {
  Term variable;
  Term value;

  friend auto operator<=>(const Update&, const Update&) = default;
};

/// Its terms hold no shift, quantifier, function or temporal operator.
struct Action {
  std::string name;
  Term guard;
  /// Simultaneous, and at most one for each variable. The other variables keep their values.
  std::vector<Update> updates = {};
  /// The values that it gives to the system's labels, in the state that it leaves.
  std::vector<Update> labels = {};
};

/// A run starts in the initial state, and each state but the last takes one action whose guard
/// holds.
struct ActionSystem {
  /// Each state variable, with a constant.
  std::vector<Update> initial;
  std::vector<Action> actions;
  /// The variables that tell which action is taken. Unless that sets one, it is 0 or false.
  std::vector<Term> labels;
  /// The values that were picked for the problem's constants. No action mentions those.
  std::vector<Update> constants;
  /// Conjuncts of the problem's formula that every run satisfies.
  std::vector<Term> dynamics;
  /// Whether every model of those is a run.
  bool exact = true;
};

/// An action, by its position, and how often it is taken in a row.
struct PlanStep {
  std::uint32_t action = 0;
  std::uint64_t count = 1;
};

using ActionPlan = std::vector<PlanStep>;

/// Makes the Int `selector` the system's only label: the number of the action from 1, and 0 in the
/// last state. Returns the formula whose models are the runs, and sets `dynamics`.
Term encode_actions(TermStore& store, ActionSystem& system, Term selector);

/// `wX False`, which holds in the last state alone.
Term last_state(TermStore& store);

}  // namespace ltlrace
