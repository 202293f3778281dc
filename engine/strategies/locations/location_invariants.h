// An invariant for each location of a control-flow graph, guessed from samples and then proved.
#pragma once

#include "engine/control/graph.h"
#include "engine/invariants/candidate.h"
#include "engine/invariants/search.h"
#include "engine/search/task.h"

namespace ltlrace {

/// By location. Each holds whenever an execution is there.
using LocationInvariants = std::vector<Term>;

/// Invariants that imply `known` and are inductive given it. They are just `known` if the work runs
/// out. `guards`, if given by location, are further predicates for a partition. With Domain::Atoms
/// they are the only ones, and only equalities are sought.
LocationInvariants strengthen_invariants(Task& task, const Commands& commands,
                                         const ControlGraph& graph, const Template& shape,
                                         const LocationInvariants& known,
                                         std::span<const std::vector<Term>> guards = {});

}  // namespace ltlrace
