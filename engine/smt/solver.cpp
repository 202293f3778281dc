#include "engine/smt/solver.h"

#include "engine/smt/implementations.h"

namespace ltlrace {

std::string_view name(Backend backend) {
  if (backend == Backend::Cadical) return "cadical";
  return backend == Backend::Z3 ? "z3" : "cvc5";
}

std::string version(Backend backend) {
  if (backend == Backend::Cadical) return cadical_version();
  return backend == Backend::Z3 ? z3_version() : cvc5_version();
}

struct Solvers::Shared {
  std::shared_ptr<Z3Terms> z3;
};

Solvers::Solvers(Backend backend, TermStore& store, Effort& effort)
    : backend_(backend), store_(store), effort_(effort), shared_(std::make_unique<Shared>()) {}

Solvers::~Solvers() = default;

std::unique_ptr<Solver> Solvers::make(const SolverOptions& options) {
  if (backend_ == Backend::Cadical) return make_cadical_solver(effort_, options);
  return backend_ == Backend::Z3 ? make_z3_solver(shared_->z3, store_, effort_, options)
                                 : make_cvc5_solver(store_, effort_, options);
}

}  // namespace ltlrace
