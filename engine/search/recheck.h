// The plain queries on which a proof rests, whatever search has found it.
#pragma once

#include <cstdint>
#include <span>

#include "engine/search/task.h"

namespace ltlrace {

/// Asks a new solver of each formula in turn, and gives its first answer that is not Unsat. Each
/// query may take `budget` units, unless that is 0.
Verdict any_satisfiable(Task& task, std::span<const Term> formulas, std::uint64_t budget = 0);

inline bool all_unsatisfiable(Task& task, std::span<const Term> formulas,
                              std::uint64_t budget = 0) {
  return any_satisfiable(task, formulas, budget) == Verdict::Unsat;
}

}  // namespace ltlrace
