// A planning task in the form that the searches read.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/actions/action_task.h"
#include "engine/planning/circuit.h"

namespace ltlrace::planning {

using OperatorId = std::uint32_t;

struct Assignment {
  GateId variable;
  GateId value;
  /// For a proposition, the negation of the value.
  GateId opposite;
};

/// Under a condition, some variables change by multiples of one positive amount. What an operator
/// does to the numbers is the sum of its shifts whose conditions hold.
struct Shift {
  GateId condition;
  GateId amount;
  /// Variables, in rising order.
  std::vector<GateInput> factors;

  friend auto operator<=>(const Shift&, const Shift&) = default;
};

struct Operator {
  /// Its position among the task's actions.
  std::uint32_t action;
  /// Conjuncts, with the propositions first.
  std::vector<GateId> guard = {};
  std::vector<Assignment> assignments = {};
  /// Positions in the task's list.
  std::vector<std::uint32_t> shifts = {};
  /// What it always adds to some variables.
  std::vector<GateInput> increments = {};
};

/// The directions in which a change of a variable may help to reach the goal.
enum Direction : std::uint8_t { Neither = 0, Up = 1, Down = 2, Both = 3 };

/// An operator, and how often it is applied in a row.
struct Step {
  OperatorId op = 0;
  std::uint32_t count = 1;
};

struct CompiledTask {
  explicit CompiledTask(const ActionTask& task);

  bool is_proposition(GateId variable) const { return variables[variable].sort().is_bool(); }

  std::vector<Term> variables;
  Circuit circuit;
  std::vector<Word> initial;
  std::vector<GateId> goals;
  /// Each a goal, and its slack.
  std::vector<std::pair<GateId, GateId>> deadlines;
  /// Without the actions that move no variable in a direction that helps. A plan stays one if those
  /// are left out.
  std::vector<Operator> operators;
  std::vector<Shift> shifts;
  /// For each variable. Take two states that differ only where one direction helps, and one of
  /// which lies that way each time: it has every plan of the other.
  std::vector<Direction> directions;
};

}  // namespace ltlrace::planning
