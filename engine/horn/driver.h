// Proofs with a solver of constrained Horn clauses, which is trusted for nothing. UNSAT rests on
// plain queries, which show that its solution satisfies each clause. SAT rests on an unrolling.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "engine/invariants/schedule.h"
#include "engine/search/bounded_search.h"
#include "engine/smt/spacer.h"

namespace ltlrace {

/// Linear clauses. Every run of the system that they stand for gives a derivation of False.
struct HornProblem {
  std::vector<HornClause> clauses;
  /// Each applied to its parameters, as in the premise of a clause.
  std::vector<Term> predicates;
  /// For each predicate, a formula over its parameters that is known to follow from it.
  std::vector<Term> known;
  /// One thing that was left out: `quantifiers`, say. If empty, every derivation gives a run.
  std::string_view left_out = {};
};

/// One way of writing a system as Horn clauses.
class HornEncoding {
 public:
  virtual ~HornEncoding() = default;

  /// With the invariants that have been found so far.
  virtual HornProblem problem() = 0;
  /// Seeks more invariants, and returns whether it has found any.
  virtual bool strengthen(const Template& shape) = 0;
  /// From the start, with a state for each predicate of a derivation.
  virtual std::unique_ptr<Unrolling> unrolling() = 0;
  /// The UNSAT that rests on a checked solution of the last problem.
  virtual Outcome proof(const std::vector<Term>& solution, bool from_solver) = 0;
};

/// Whether each clause is valid with these formulas, one for each predicate, in their place. A new
/// solver is asked, and its Unknown counts as no.
bool is_solution(Task& task, const HornProblem& problem, const std::vector<Term>& solution);

using HornSolver = std::function<decltype(ask_spacer)>;

/// Runs the solver with a budget that doubles, and each time that it fails, gives it the next of
/// the auxiliary invariants. The last run has no budget.
Outcome solve_horn(Task& task, HornEncoding& encoding, const InvariantOptions& invariants,
                   const HornSolver& solver = ask_spacer);

}  // namespace ltlrace
