// Best-first search on explicit states. See engine/planning.
#include "engine/planning/heuristic_search.h"
#include "engine/strategies/options.h"

namespace ltlrace {

Outcome run_heuristic(Task& task, const Options& options) {
  return planning::search_heuristically(task, {.lookahead = options.on("lookahead"),
                                               .resources = options.on("resources"),
                                               .dominance = options.on("dominance")});
}

}  // namespace ltlrace
