// What it takes to repeat an action, in closed form.
#pragma once

#include <map>
#include <vector>

#include "engine/actions/action_task.h"
#include "engine/logic/linear.h"
#include "engine/logic/traverse.h"

namespace ltlrace::planning {

/// An action, taken apart. Its counters change by the same amounts each time. Its other variables
/// must keep the values that the first repetition gives them.
struct Repetition {
  /// The action's position in the task.
  std::uint32_t action = 0;
  /// Each variable with its amount, which reads nothing that the action writes.
  std::vector<Update> counters = {};
  std::vector<Update> others = {};
  bool repeats = false;

  /// The guard holds throughout, if these hold before the first repetition,
  std::vector<Term> at_first = {};
  /// these before the last,
  std::vector<Term> at_last = {};
  /// these after it, as they also do if the action is not taken,
  std::vector<Term> invariants = {};
  /// and this in every state from before the second repetition to before the last.
  Term meanwhile = {};
  /// The variables of all the above.
  std::vector<Term> reads = {};
};

/// For each of these actions. Where they divide by zero, the result is 0.
std::vector<Repetition> repetitions_of(TermStore& store, const ActionTask& task,
                                       const std::vector<std::uint32_t>& actions);

/// A condition under which the formula holds in all states on the line between two: the counters
/// alone differ there. A linear inequality that holds at both ends holds between them.
Term throughout(TermStore& store, Term formula, const std::vector<Update>& counters,
                TermMap& one_end, TermMap& other_end);

}  // namespace ltlrace::planning
