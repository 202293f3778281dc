#include "engine/search/recheck.h"

namespace ltlrace {

Verdict any_satisfiable(Task& task, std::span<const Term> formulas, std::uint64_t budget) {
  const auto solver = task.solvers.make({features_of(formulas), budget});
  for (Term formula : formulas) {
    solver->push();
    solver->add(formula);
    const Verdict verdict = solver->check();
    solver->pop();
    if (verdict != Verdict::Unsat) return verdict;
  }
  return Verdict::Unsat;
}

}  // namespace ltlrace
