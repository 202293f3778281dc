#include "engine/search/recheck.h"

#include <algorithm>

namespace ltlrace {

bool all_unsatisfiable(Task& task, std::span<const Term> formulas, std::uint64_t budget) {
  const auto solver = task.solvers.make({features_of(formulas), budget});
  return std::ranges::all_of(formulas, [&](Term formula) {
    solver->push();
    solver->add(formula);
    const Verdict verdict = solver->check();
    solver->pop();
    return verdict == Verdict::Unsat;
  });
}

}  // namespace ltlrace
