// The implementations of Solver, as Solvers sees them.
#pragma once

#include <memory>
#include <string>

#include "engine/smt/solver.h"

namespace ltlrace {

class Z3Terms;

/// `shared` is the context of all Z3 solvers of a run. The first call makes it.
std::unique_ptr<Solver> make_z3_solver(std::shared_ptr<Z3Terms>& shared, TermStore& store,
                                       Effort& effort, const SolverOptions& options);
std::unique_ptr<Solver> make_cvc5_solver(TermStore& store, Effort& effort,
                                         const SolverOptions& options);
std::unique_ptr<Solver> make_cadical_solver(Effort& effort, const SolverOptions& options);

std::string z3_version();
std::string cvc5_version();
std::string cadical_version();

}  // namespace ltlrace
