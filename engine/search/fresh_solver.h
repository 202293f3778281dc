// Solving from scratch, for comparison with incremental solving.
#pragma once

#include <memory>

#include <cstdint>
#include "engine/search/task.h"

namespace ltlrace {

/// A fresh solver keeps the assertions, and gives them all to a new one for each query.
enum class Solving : std::uint8_t { Incremental, Fresh };

std::unique_ptr<Solver> make_solver(Task& task, const SolverOptions& options, Solving solving);

}  // namespace ltlrace
