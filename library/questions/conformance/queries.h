// Small questions for a solver, which is started only when the first is asked.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "engine/logic/traverse.h"
#include "engine/smt/solver.h"

namespace ltlrace::conformance {

/// Each query has a budget, so that none runs for ever.
class Queries {
 public:
  explicit Queries(TermStore& store) : store_(store), solvers_(Backend::Z3, store, effort_) {}

  TermStore& store() const { return store_; }
  /// Nothing if the solver cannot tell.
  std::optional<bool> satisfiable(Term formula);
  /// Calls `work` with a solver that holds the formula, and forgets what it adds.
  void with(Term formula, const std::function<void(Solver&)>& work);
  /// One of the caller's own, with cores.
  std::unique_ptr<Solver> make_solver(Features features);

 private:
  TermStore& store_;
  Effort effort_;
  Solvers solvers_;
  /// By whether they take nonlinear terms, quantifiers, bit-vectors and arrays.
  std::map<std::array<bool, 4>, std::unique_ptr<Solver>> shared_;
};

/// Throws Unsupported if the solver cannot tell.
bool is_satisfiable(Solver& solver, std::span<const Term> assumptions = {});

}  // namespace ltlrace::conformance
