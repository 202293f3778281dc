// Two searches over the moves of a trace. Each starts in the first state, and returns there if it
// finds no model. `plateau_limit` is about how many states it visits without getting closer.
#pragma once

#include <functional>

#include "engine/strategies/explore/partial_trace.h"

namespace ltlrace::propagation {

/// Gives the moves to try from the trace's current state, the best last.
using MoveSource = std::function<std::vector<Move>()>;

struct SearchResult {
  std::optional<Witness> witness;
  /// Whether any trace was left at that limit.
  bool cut_short = false;
};

/// Gets through long stretches that lead away from the goal.
SearchResult depth_first(PartialTrace& trace, const MoveSource& source, std::size_t plateau_limit);
/// Gets round obstacles.
std::optional<Witness> best_first(PartialTrace& trace, const MoveSource& source,
                                  std::size_t plateau_limit);

}  // namespace ltlrace::propagation
