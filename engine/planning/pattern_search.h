// Symbolic pattern planning over guarded actions.
#pragma once

#include "engine/search/task.h"

namespace ltlrace::planning {

struct PatternOptions {
  bool subgoals = true;
};

/// Throws Unsupported if the problem has no guarded actions.
Outcome search_with_patterns(Task& task, const PatternOptions& options);

}  // namespace ltlrace::planning
