// The proof behind an UNSAT of accelerated model checking: the reachable states as one formula.
#pragma once

#include "engine/strategies/accelerate/accelerated_path.h"

namespace ltlrace {

struct ReachableStates {
  enum class Status : std::uint8_t {
    /// Plain queries on single steps have shown that `invariant` is inductive, and has no last
    /// state.
    Rechecked,
    /// Work ran out, or a term could not be projected.
    Open,
    /// The claim is false, or the projection at fault.
    Refuted
  };

  Status status = Status::Open;
  /// Over the state variables.
  Term invariant = {};
};

/// Tests the claim that every state is reached in fewer than `moves` steps and loops, and that none
/// is a last one. It projects the images of the initial states, until nothing new is found.
ReachableStates reachable_states(Task& task, const Reachability& problem,
                                 const std::vector<LearnedLoop>& loops, std::size_t moves,
                                 const Features& features);

}  // namespace ltlrace
