// An invariant for each location of a control-flow graph, guessed from samples and then proved.
#pragma once

#include "engine/control/graph.h"
#include "engine/invariants/candidate.h"
#include "engine/search/task.h"

namespace ltlrace {

/// By location. Each holds whenever an execution is there.
using LocationInvariants = std::vector<Term>;

struct LocationTemplate {
  Partition partition;
  Domain domain;
  Congruences congruences;
};

/// Invariants that imply `known` and are inductive given it. They are just `known` if the work runs
/// out.
LocationInvariants strengthen_invariants(Task& task, const Commands& commands,
                                         const ControlGraph& graph, const LocationTemplate& shape,
                                         const LocationInvariants& known);

/// Whether every edge keeps the invariants. With False at `exit`, there is then no execution.
bool is_inductive(Task& task, const ControlGraph& graph, const LocationInvariants& invariants);

}  // namespace ltlrace
