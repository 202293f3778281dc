#include "engine/tests/systems.h"

#include <stdexcept>

#include "engine/logic/simplify.h"
#include "engine/system/unroll.h"

namespace ltlrace::test {
namespace {

struct Queries {
  Queries(Problem& problem, const TransitionSystem& system)
      : solvers(Backend::Z3, *problem.store, effort),
        solver(solvers.make({system.features})),
        unroller(*problem.store, effort) {}

  bool satisfiable(std::initializer_list<Term> formulas) {
    const Verdict verdict = solver->check(formulas);
    if (verdict == Verdict::Unknown) throw std::runtime_error(solver->reason_unknown());
    return verdict == Verdict::Sat;
  }

  Effort effort;
  Solvers solvers;
  std::unique_ptr<Solver> solver;
  Unroller unroller;
};

}  // namespace

std::optional<Witness> run_of_length(Problem& problem, const TransitionSystem& system,
                                     std::size_t states) {
  TermStore& store = *problem.store;
  Queries z3(problem, system);
  z3.solver->add(z3.unroller.at(initial_condition(store, system), 0));
  for (std::size_t k = 0; k < states; ++k) {
    z3.solver->add(z3.unroller.at(transition_relation(store, system), k));
    z3.solver->add(z3.unroller.at(system.minimality, k));
    z3.solver->add(z3.unroller.at(k + 1 < states ? system.more : negation(store, system.more), k));
  }
  if (!z3.satisfiable({})) return std::nullopt;
  return read_witness(store, system, *z3.solver, states);
}

bool proves_no_run(Problem& problem, const TransitionSystem& system, Term invariant) {
  TermStore& store = *problem.store;
  Queries z3(problem, system);
  const Term initial = z3.unroller.at(initial_condition(store, system), 0);
  const Term transition = z3.unroller.at(transition_relation(store, system), 0);
  const Term more = z3.unroller.at(system.more, 0);
  const Term before = z3.unroller.at(invariant, 0);
  const Term after = z3.unroller.at(invariant, 1);
  return !z3.satisfiable({initial, negation(store, before)}) &&
         !z3.satisfiable({before, transition, more, negation(store, after)}) &&
         !z3.satisfiable({before, transition, negation(store, more)});
}

Term leaf_named(Problem& problem, const TransitionSystem& system, const std::string& name) {
  for (Term variable : system.variables) {
    if (variable.symbol().name() == name) return variable;
  }
  for (Symbol output : system.outputs) {
    if (output.name() == name) return problem.store->leaf(output);
  }
  throw std::runtime_error("the system has no " + name);
}

}  // namespace ltlrace::test
