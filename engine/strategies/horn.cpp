// The transition system as constrained Horn clauses, on Z3's Spacer.
//
// Spacer is trusted for nothing. UNSAT rests on plain queries, which show that its invariant holds
// at the start, is kept by each step, and lets no trace end. SAT rests on an unrolling.
#include <fmt/format.h>

#include <array>

#include "engine/abstraction/linear.h"
#include "engine/invariants/search.h"
#include "engine/logic/simplify.h"
#include "engine/search/minimality.h"
#include "engine/search/path.h"
#include "engine/smt/spacer.h"

namespace ltlrace {
namespace {

/// What Spacer may spend in the first round, and how much more in each later one.
constexpr std::uint64_t first_budget = 300'000;
constexpr std::uint64_t budget_factor = 2;

/// Spacer learns inequalities well, but is slow to find equalities and congruences. Each time that
/// it fails, it is given the invariant of the next of these.
constexpr std::array auxiliary_templates{
    Template{"bounds and equalities", Partition::None, Domain::Plain, Congruences::Off},
    Template{"congruences", Partition::None, Domain::Plain, Congruences::On},
    Template{"bounds and congruences by requests", Partition::Booleans, Domain::Plain,
             Congruences::On},
};

bool unsatisfiable(Solver& solver, const std::vector<Term>& formulas) {
  solver.push();
  for (Term formula : formulas) solver.add(formula);
  const Verdict verdict = solver.check();
  solver.pop();
  return verdict == Verdict::Unsat;
}

class Horn {
 public:
  Horn(Task& task, const TransitionSystem& system)
      : task_(task),
        store_(task.store()),
        system_(for_proofs(task, system)),
        known_(store_.boolean(true)) {}

  Outcome run() {
    std::uint64_t budget = first_budget;
    for (const Template& shape : auxiliary_templates) {
      if (!applies(task_, system_, shape)) continue;
      Outcome outcome = attempt(std::exchange(budget, budget * budget_factor));
      if (outcome.verdict != Verdict::Unknown) return outcome;
      const Term found = find_invariant(task_, system_, shape, {known_}).invariant;
      known_ = conjunction(store_, {known_, found});
    }
    Outcome outcome = attempt(0);
    if (outcome.verdict != Verdict::Unknown || !task_.bound) return outcome;
    return unroll(*task_.bound);
  }

 private:
  Outcome attempt(std::uint64_t budget) {
    const LinearAbstraction linear = linear_abstraction(store_, system_, known_);
    const SpacerClaim claim = ask_spacer(store_, task_.effort, linear.clauses, {&linear.reached, 1},
                                         {budget, task_.bound});
    if (claim.verdict == Verdict::Unknown) {
      return Outcome::unknown(UnknownCause::Solver, "Spacer gave up: " + claim.reason);
    }
    if (claim.verdict == Verdict::Sat) return confirm(claim.states, linear.left_out);
    if (!solves(linear, claim.invariants[0])) {
      return Outcome::unknown(UnknownCause::Solver, "Spacer's invariant did not pass the recheck");
    }
    return Outcome::unsat(
        known_.is(Kind::True) ? "an invariant from Spacer, rechecked"
                              : "an invariant from Spacer on top of proved guesses, rechecked",
        Proof{conjunction(store_, {claim.invariants[0], system_.minimality,
                                   disjunction(store_, {system_.start(), known_})})});
  }

  /// Looks for the run of at most so many states that Spacer claims.
  Outcome confirm(std::size_t states, std::string_view left_out) {
    Outcome found = unroll(std::min(states - 1, task_.bound.value_or(states)));
    if (found.cause != UnknownCause::Bound) return found;
    if (left_out.empty()) {
      return Outcome::unknown(UnknownCause::Solver, "Spacer's trace could not be confirmed");
    }
    return Outcome::unknown(
        UnknownCause::Unsupported,
        fmt::format("Spacer takes no {}, and the trace that it found without them is no model",
                    left_out));
  }

  bool solves(const LinearAbstraction& linear, Term invariant) {
    TermMap shift;
    for (Term leaf : linear.reached.children()) {
      if (leaf.is(Kind::Variable)) shift.emplace(leaf, store_.make(Kind::Next, {leaf}));
    }
    const Term lost = negation(store_, substitute(store_, invariant, shift));
    const auto& [first, step, last] = linear.clauses;
    const auto solver = task_.solvers.make(
        {features_of(std::array{first.constraint, step.constraint, last.constraint, lost})});
    return unsatisfiable(*solver, {first.constraint, negation(store_, invariant)}) &&
           unsatisfiable(*solver, {invariant, step.constraint, lost}) &&
           unsatisfiable(*solver, {invariant, last.constraint});
  }

  Outcome unroll(std::size_t bound) {
    Task bounded = task_;
    bounded.bound = bound;
    Path path = Path::from_start(task_, system_);
    return search_bounds(bounded, path);
  }

  Task& task_;
  TermStore& store_;
  TransitionSystem system_;
  Term known_;  // Proved to hold in every state but the first.
};

}  // namespace

Outcome run_horn(Task& task, const TransitionSystem& system) { return Horn(task, system).run(); }

}  // namespace ltlrace
