// A problem as a planning task: guarded actions and a goal, with no temporal operator left.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "engine/actions/action_system.h"

namespace ltlrace {

/// While the goal is false, it must become true within `slack` steps. The task's goals imply it.
struct Deadline {
  Term goal;
  Term slack;
};

struct ActionTask {
  /// What the plans are for. Its actions have the same positions as those here.
  std::shared_ptr<const ActionSystem> system;
  /// Without the variables that no guard and no goal depends on, and with those of the monitors.
  std::vector<Update> initial = {};
  std::vector<Action> actions = {};
  /// Each holds in the last state.
  std::vector<Term> goals = {};
  /// Only advice: the guards see to it that each is kept.
  std::vector<Deadline> deadlines = {};
  /// Each plan gives a model of the problem. If this is set, the problem has no others.
  bool exact = true;
};

struct ActionTaskOptions {
  /// No plan has more actions.
  std::optional<std::size_t> bound = {};
  /// Stops the clock once it no longer matters. That keeps the states finite, but a repeated action
  /// then changes them by no constant amount.
  bool finite_clock = false;
};

/// From the actions that the problem's reader gave, or else from those that its formula shows.
/// Throws Unsupported if there are none, or if the rest of the formula has no monitor.
ActionTask action_task_of(Problem& problem, const ActionTaskOptions& options);

}  // namespace ltlrace
