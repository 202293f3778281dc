#include "engine/smt/solver.h"

#include <stdexcept>
#include <utility>

#include "engine/smt/implementations.h"

namespace ltlrace {
namespace {

/// Charges the time of each call, and the terms that it is given, to an effort. It throws Cancelled
/// in place of the answer of a check that was interrupted.
class MeteredSolver final : public Solver {
 public:
  MeteredSolver(std::unique_ptr<Solver> solver, Effort& effort)
      : solver_(std::move(solver)), effort_(effort) {}
  ~MeteredSolver() override {
    const SolverTimer timer(effort_);
    solver_.reset();
  }

  void add(Term formula) override {
    effort_.throw_if_cancelled();
    effort_.terms.add(formula);
    const SolverTimer timer(effort_);
    solver_->add(formula);
  }
  void push() override {
    const SolverTimer timer(effort_);
    solver_->push();
  }
  void pop() override {
    const SolverTimer timer(effort_);
    solver_->pop();
  }
  Verdict check(std::span<const Term> assumptions) override {
    for (Term assumption : assumptions) effort_.terms.add(assumption);
    return unless_cancelled([&] { return solver_->check(assumptions); });
  }
  Verdict check_briefly() override {
    return unless_cancelled([&] { return solver_->check_briefly(); });
  }
  std::string reason_unknown() override {
    const SolverTimer timer(effort_);
    return solver_->reason_unknown();
  }
  std::vector<Term> core() override {
    const SolverTimer timer(effort_);
    return solver_->core();
  }
  Value value(Term term) override {
    const SolverTimer timer(effort_);
    return solver_->value(term);
  }
  Interpretation interpretation(Symbol function) override {
    const SolverTimer timer(effort_);
    return solver_->interpretation(function);
  }
  std::size_t domain_size(Sort sort) override {
    const SolverTimer timer(effort_);
    return solver_->domain_size(sort);
  }

 private:
  template <class Check>
  Verdict unless_cancelled(Check check) {
    effort_.throw_if_cancelled();
    const SolverTimer timer(effort_);
    const Verdict verdict = check();
    effort_.throw_if_cancelled();
    return verdict;
  }

  std::unique_ptr<Solver> solver_;
  Effort& effort_;
};

}  // namespace

std::string_view name(Backend backend) {
  if (backend == Backend::Cadical) return "cadical";
  return backend == Backend::Z3 ? "z3" : "cvc5";
}

std::string version(Backend backend) {
  if (backend == Backend::Cadical) return cadical_version();
  return backend == Backend::Z3 ? z3_version() : cvc5_version();
}

Solvers::Solvers(Backend backend, TermStore& store, Effort& effort, SolverSettings settings)
    : backend_(backend), effort_(effort), settings_(std::move(settings)) {
  const SolverTimer timer(effort_);
  switch (backend) {
    case Backend::Z3: factory_ = z3_factory(store, effort, settings_); break;
    case Backend::Cvc5: factory_ = cvc5_factory(store, effort, settings_); break;
    case Backend::Cadical: factory_ = cadical_factory(effort, settings_); break;
    case Backend::Piped: throw std::logic_error("a piped back end needs its program");
  }
}

Solvers::Solvers(const SolverProgram& program, const ChannelOpener& open, TermStore& store,
                 Effort& effort, SolverSettings settings)
    : backend_(Backend::Piped),
      effort_(effort),
      settings_(std::move(settings)),
      factory_(piped_factory(program, open, store, effort, settings_)) {}

Solvers::Solvers(Backend backend, std::unique_ptr<SolverFactory> factory, Effort& effort)
    : backend_(backend), effort_(effort), factory_(std::move(factory)) {}

Solvers::~Solvers() {
  const SolverTimer timer(effort_);
  factory_.reset();
}

std::unique_ptr<Solver> Solvers::make(const SolverOptions& options) {
  const SolverTimer timer(effort_);
  return std::make_unique<MeteredSolver>(factory_->make(options), effort_);
}

}  // namespace ltlrace
