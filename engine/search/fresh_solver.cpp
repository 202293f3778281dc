#include "engine/search/fresh_solver.h"

#include <vector>

namespace ltlrace {
namespace {

class FreshSolver final : public Solver {
 public:
  FreshSolver(Solvers& solvers, const SolverOptions& options)
      : solvers_(solvers), options_(options) {}

  void add(Term formula) override { assertions_.push_back(formula); }
  void push() override { levels_.push_back(assertions_.size()); }
  void pop() override {
    assertions_.resize(levels_.back());
    levels_.pop_back();
  }

  /// The assumptions are asserted too, since the solver is not used again.
  Verdict check(std::span<const Term> assumptions) override {
    restart();
    assumptions_.assign(assumptions.begin(), assumptions.end());
    for (Term assumption : assumptions) solver_->add(assumption);
    return solver_->check();
  }
  Verdict check_briefly() override {
    restart();
    return solver_->check_briefly();
  }

  std::string reason_unknown() override { return solver_->reason_unknown(); }
  std::vector<Term> core() override { return assumptions_; }
  Value value(Term term) override { return solver_->value(term); }
  Interpretation interpretation(Symbol function) override {
    return solver_->interpretation(function);
  }
  std::size_t domain_size(Sort sort) override { return solver_->domain_size(sort); }

 private:
  void restart() {
    solver_.reset();
    assumptions_.clear();
    solver_ = solvers_.make(options_);
    for (Term formula : assertions_) solver_->add(formula);
  }

  Solvers& solvers_;
  SolverOptions options_;
  std::vector<Term> assertions_;
  std::vector<std::size_t> levels_;
  std::vector<Term> assumptions_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace

std::unique_ptr<Solver> make_solver(Task& task, const SolverOptions& options, Solving solving) {
  if (solving == Solving::Incremental) return task.solvers.make(options);
  return std::make_unique<FreshSolver>(task.solvers, options);
}

}  // namespace ltlrace
