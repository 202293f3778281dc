// Control-flow refinement by partial evaluation: a location for each value of some variables.
#pragma once

#include <set>

#include "engine/control/graph.h"
#include "engine/search/task.h"

namespace ltlrace {

struct Unfolding {
  /// An edge is split into a case for each value that it may give one of these.
  std::set<Term> split;
  /// Whether other variables are followed too, while they take few values.
  bool explicit_values = false;
  /// The effort after which it gives up.
  std::uint64_t budget = 0;
  /// Whether an edge is also split along the branches of its guard.
  bool branches = true;
};

/// The numbers and bit-vectors of the state that are only ever compared with numerals, or copied to
/// themselves.
std::set<Term> enumerated_variables(const Reachability& problem);

/// A graph with the same executions, or nothing if the budget does not suffice. Each of its
/// locations is one of `graph`'s, with more variables fixed. It is not sliced.
std::optional<ControlGraph> unfold(Task& task, Commands& commands, Solver& solver,
                                   const ControlGraph& graph, const Unfolding& how);

}  // namespace ltlrace
