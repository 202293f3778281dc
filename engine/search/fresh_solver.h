// Solving from scratch, for comparison with incremental solving.
#pragma once

#include <memory>

#include "engine/search/task.h"

namespace ltlrace {

/// The solver for a search over growing bounds. Under the option `solving=fresh` it keeps the
/// assertions, and gives them all to a new solver for each query.
std::unique_ptr<Solver> make_search_solver(Task& task, const Features& features);

}  // namespace ltlrace
