// Tests of engine/smt/solver.h that any back end must pass. A test file instantiates them.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <memory>
#include <ostream>
#include <string>

#include "engine/smt/solver.h"

namespace ltlrace {

struct SolverUnderTest {
  std::string name;
  std::function<std::unique_ptr<Solvers>(TermStore&, Effort&)> make;

  friend std::ostream& operator<<(std::ostream& out, const SolverUnderTest& solver) {
    return out << solver.name;
  }
};

/// That so many pigeons have a hole each, of one hole fewer: unsatisfiable, and hard.
Term pigeonhole(TermStore& store, std::size_t pigeons);

/// Propositional formulas only.
class AnySolver : public testing::TestWithParam<SolverUnderTest> {
 protected:
  Solver& start(const SolverOptions& options) { return *(solver_ = solvers_->make(options)); }
  /// Ends the solver, so that all its work is in `effort`.
  void finish() { solver_.reset(); }

  Term constant(Sort sort) { return store.fresh(Role::Constant, "c", sort); }
  Term make(Kind kind, std::initializer_list<Term> children) { return store.make(kind, children); }
  Term no(Term formula) { return make(Kind::Not, {formula}); }

  TermStore store;
  Effort effort;
  Term p = constant(Sort::boolean());
  Term q = constant(Sort::boolean());
  Term r = constant(Sort::boolean());

 private:
  std::unique_ptr<Solvers> solvers_ = GetParam().make(store, effort);
  std::unique_ptr<Solver> solver_;
};

class SmtSolver : public AnySolver {
 protected:
  /// Starts a solver for these formulas, and asserts them.
  Solver& given(const std::vector<Term>& formulas);

  Term integer(const Number& value) { return store.numeral(value, Sort::integer()); }
  Term real(const Number& value) { return store.numeral(value, Sort::real()); }
  Term equal(Term a, Term b) { return make(Kind::Equal, {a, b}); }
  Term apply(Symbol function, Term argument) {
    return store.apply(function, std::span(&argument, 1));
  }

  Term x = constant(Sort::integer());
  Term y = constant(Sort::real());
};

/// One that finds irrational models, as Debian's cvc5 does not.
class AlgebraicSolver : public SmtSolver {};

}  // namespace ltlrace
