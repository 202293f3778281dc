// The plain queries on which a proof rests, whatever search has found it.
#pragma once

#include <cstdint>
#include <span>

#include "engine/search/task.h"

namespace ltlrace {

/// Whether a new solver refutes each formula. Each query may take `budget` units, unless that is 0.
bool all_unsatisfiable(Task& task, std::span<const Term> formulas, std::uint64_t budget = 0);

}  // namespace ltlrace
