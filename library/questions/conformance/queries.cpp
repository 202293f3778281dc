#include "library/questions/conformance/queries.h"

#include "engine/logic/partial_evaluation.h"

namespace ltlrace::conformance {
namespace {

constexpr std::uint64_t query_scale = 25;

}  // namespace

bool is_satisfiable(Solver& solver, std::span<const Term> assumptions) {
  const Verdict verdict = solver.check(assumptions);
  if (verdict == Verdict::Unknown) throw Unsupported(solver.reason_unknown());
  return verdict == Verdict::Sat;
}

std::unique_ptr<Solver> Queries::make_solver(Features features) {
  features.integers = true;
  return solvers_.make({features, solvers_.query_budget(query_scale), true});
}

void Queries::with(Term formula, const std::function<void(Solver&)>& work) {
  Features features = features_of(formula);
  features.integers = features.reals = true;
  std::unique_ptr<Solver>& kept =
      shared_[{features.nonlinear, features.quantifiers, features.bits, features.arrays}];
  // A solver that throws is not used again.
  std::unique_ptr<Solver> solver = std::move(kept);
  if (!solver) solver = solvers_.make({features, solvers_.query_budget(query_scale)});
  solver->push();
  solver->add(formula);
  work(*solver);
  solver->pop();
  kept = std::move(solver);
}

std::optional<bool> Queries::satisfiable(Term formula) try {
  if (is_value(formula)) return formula.is(Kind::True);
  bool found = false;
  with(formula, [&](Solver& solver) { found = is_satisfiable(solver); });
  return found;
} catch (const Unsupported&) {
  return std::nullopt;
}

}  // namespace ltlrace::conformance
