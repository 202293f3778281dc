// The one interface to the SMT solvers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/logic/features.h"
#include "engine/logic/term.h"
#include "engine/smt/backend.h"
#include "engine/smt/effort.h"
#include "engine/smt/piped/channel.h"
#include "engine/smt/settings.h"
#include "engine/verdict.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// An incremental solver for first-order terms: no temporal operator, shift, Element or term of an
/// enumeration. A Variable, Constant or Stepped is a free constant. Any call may throw Unsupported
/// or Cancelled.
class Solver {
 public:
  virtual ~Solver() = default;

  virtual void add(Term formula) = 0;
  virtual void push() = 0;
  virtual void pop() = 0;
  /// Checks the assertions together with `assumptions`, which may be any formulas.
  virtual Verdict check(std::span<const Term> assumptions) = 0;
  Verdict check(std::initializer_list<Term> assumptions = {}) {
    return check(std::span(assumptions.begin(), assumptions.size()));
  }
  /// For a question that the caller can do without. With quantifiers or nonlinear terms, where a
  /// check need never end, it gives up after a fixed number of resource units.
  virtual Verdict check_briefly() { return check(); }

  /// After Unknown.
  virtual std::string reason_unknown() = 0;
  /// After Unsat, with SolverOptions::cores: assumptions that suffice for it.
  virtual std::vector<Term> core() = 0;

  // After Sat, until the next change. All describe one model, in the terms of witness.h.

  /// Of any quantifier-free term, asserted or not. Throws Unsupported if it is irrational.
  virtual Value value(Term term) = 0;
  bool holds(Term formula) { return value(formula).is_true(); }
  Number number(Term term) { return value(term).number(); }
  virtual Interpretation interpretation(Symbol function) = 0;
  /// The size of an uninterpreted sort. Ask for it last: it covers every value given so far.
  virtual std::size_t domain_size(Sort sort) = 0;
};

struct SolverOptions {
  /// At least what the assertions will use.
  Features features = {};
  /// Resource units for each check, past which it gives Unknown. 0 for no limit.
  std::uint64_t budget = 0;
  bool cores = false;
  /// The queries have many cases over linear arithmetic, on which Z3's older simplex is faster.
  bool many_cases = false;
  /// With that, for long unrollings: Z3's relevancy filter is off. That makes `mod` erratic.
  bool unrolled = false;
  /// It is checked once. Z3 then goes straight to its complete procedures for nonlinear arithmetic.
  bool single_query = false;
};

class SolverFactory;

/// Makes the solvers of one back end, and must outlive them. It starts nothing until the first is
/// asked for. A solver's work is charged to `effort`, at the latest when the solver is destroyed.
class Solvers {
 public:
  /// `settings` have passed `validate`. Z3's hold for every Z3 solver of the process, and for
  /// Spacer, while this lives.
  Solvers(Backend backend, TermStore& store, Effort& effort, SolverSettings settings = {});
  /// For Backend::Piped, whose solvers may also throw SolverFailure.
  Solvers(const SolverProgram& program, const ChannelOpener& open, TermStore& store, Effort& effort,
          SolverSettings settings = {});
  /// With solvers of the caller's making, which stand for that back end.
  Solvers(Backend backend, std::unique_ptr<SolverFactory> factory, Effort& effort);
  ~Solvers();

  std::unique_ptr<Solver> make(const SolverOptions& options);
  Backend backend() const { return backend_; }
  /// The resource units that a query may take, if the caller can do without its answer.
  std::uint64_t query_budget(std::uint64_t scale = 1) const {
    return (backend_ == Backend::Z3 || backend_ == Backend::Piped ? 200'000 : 20'000) * scale;
  }

 private:
  Backend backend_;
  Effort& effort_;
  SolverSettings settings_;
  std::unique_ptr<SolverFactory> factory_;
};

}  // namespace ltlrace
