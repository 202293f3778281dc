// From a path through a control-flow graph to a run of its problem.
#pragma once

#include "engine/control/graph.h"
#include "engine/search/task.h"

namespace ltlrace {

/// An edge that is taken, and the values that it gives to the live variables of its target.
struct Traversal {
  const ControlEdge* edge;
  Assignment values;
};

/// The witness for a path from `entry` to `exit` that can be executed with these values. Each step
/// is solved anew from the problem itself. Throws Unsupported if the solver fails on one.
Witness execute(Task& task, Commands& commands, const Reachability& problem,
                const ControlGraph& graph, const std::vector<Traversal>& path);

}  // namespace ltlrace
