// A fifth more effort: after solving, it asks the solver needless questions, metered as all are.
#include "benchmarks/gate/wrap.h"
#include "engine/smt/solver.h"

namespace ltlrace::gate {
namespace {

void ask_needlessly(Solvers& solvers, TermStore& store, std::uint64_t questions) {
  const auto solver = solvers.make({.features = {.integers = true}});
  const Term unknown = store.fresh(Role::Constant, "needless", Sort::integer());
  for (std::uint64_t i = 0; i < questions; ++i) {
    const Term bound = store.numeral(Number(static_cast<long>(i)), Sort::integer());
    solver->check({store.make(Kind::Greater, {unknown, bound})});
  }
}

}  // namespace

Answer slowed_solve(Problem& problem, const Config& config, const SolveOptions& options) {
  Answer answer = real_solve(problem, config, options);
  const std::uint64_t wanted = answer.effort / 5;
  Effort extra;
  Solvers solvers(config.backend, *problem.store, extra);
  while (extra.units < wanted) {
    // Half of what seems to be missing, so as to approach the mark from below.
    const std::uint64_t half =
        extra.units == 0 ? 0 : (wanted - extra.units) * extra.solver_calls / extra.units / 2;
    ask_needlessly(solvers, *problem.store, half + 1);
  }
  answer.effort += extra.units;
  answer.solver_calls += extra.solver_calls;
  return answer;
}

}  // namespace ltlrace::gate
