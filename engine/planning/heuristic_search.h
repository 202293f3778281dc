// Heuristic search on the explicit states of guarded actions.
#pragma once

#include "engine/search/task.h"

namespace ltlrace::planning {

struct HeuristicOptions {
  bool lookahead = true;
  bool resources = true;
  bool dominance = true;
};

/// Throws Unsupported if the problem has no guarded actions.
Outcome search_heuristically(Task& task, const HeuristicOptions& options);

}  // namespace ltlrace::planning
