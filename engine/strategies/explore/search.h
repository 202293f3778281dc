// Two searches over the moves of a walk. Each starts in the first state, and returns there if it
// finds no model. `patience` is about how many states it visits without getting closer.
#pragma once

#include <functional>

#include "engine/strategies/explore/partial_trace.h"

namespace ltlrace::propagation {

/// Gives the moves to try from the walk's current state, the best last.
using Scout = std::function<std::vector<Move>()>;

struct Finding {
  std::optional<Witness> witness;
  /// Whether any trace was left for lack of patience.
  bool cut_short = false;
};

/// Gets through long stretches that lead away from the goal.
Finding depth_first(Walk& walk, const Scout& scout, std::size_t patience);
/// Gets round obstacles.
std::optional<Witness> best_first(Walk& walk, const Scout& scout, std::size_t patience);

}  // namespace ltlrace::propagation
