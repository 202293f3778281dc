// Questions about a transition system, answered by plain queries on Z3.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "engine/transform/pipeline.h"

namespace ltlrace::test {

/// A run of exactly so many states, by the initial condition and the transition relation alone.
std::optional<Witness> run_of_length(Problem& problem, const TransitionSystem& system,
                                     std::size_t states);

/// Whether `invariant` holds in the first state, is kept by each step, and lets no run end.
bool proves_no_run(Problem& problem, const TransitionSystem& system, Term invariant);

/// The leaf of the system's variable or output of that name.
Term leaf_named(Problem& problem, const TransitionSystem& system, const std::string& name);

}  // namespace ltlrace::test
