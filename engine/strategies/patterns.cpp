// Symbolic pattern planning. See engine/planning.
#include "engine/planning/pattern_search.h"
#include "engine/strategies/options.h"

namespace ltlrace {

Outcome run_patterns(Task& task, const Options& options) {
  return planning::search_with_patterns(task, {.subgoals = options.on("subgoals")});
}

}  // namespace ltlrace
