// The machine as constrained Horn clauses, on Z3's Spacer.
//
// Spacer is trusted for nothing. UNSAT rests on plain queries, which show that its invariant holds
// at the start, is kept by each step, and lets no trace end. SAT rests on an unrolling.
#include "engine/strategies/horn.h"

#include <fmt/core.h>

#include <array>

#include "engine/analysis/abstraction/linear.h"
#include "engine/analysis/invariants/search.h"
#include "engine/analysis/path.h"
#include "engine/logic/simplify.h"
#include "engine/smt/spacer.h"

namespace ltlrace {
namespace {

/// What Spacer may spend in the first round, and how much more in each later one.
constexpr std::uint64_t first_budget = 300'000;
constexpr std::uint64_t budget_factor = 2;

/// Spacer learns inequalities well, but is slow to find equalities and congruences. Each time that
/// it fails, it is given the invariant of the next of these.
constexpr std::array helpers{
    Recipe{"bounds and equalities", Split::None, Wealth::Plain, Grid::None},
    Recipe{"congruences", Split::None, Wealth::Plain, Grid::Integers},
    Recipe{"bounds and congruences by requests", Split::Flags, Wealth::Plain, Grid::Integers},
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
  explicit Horn(Task& task)
      : task_(task),
        store_(task.store()),
        machine_(make_machine(task.problem)),
        known_(store_.boolean(true)) {}

  Outcome run() {
    std::uint64_t budget = first_budget;
    for (const Recipe& recipe : helpers) {
      if (!applies(store_, machine_, recipe)) continue;
      Outcome outcome = attempt(std::exchange(budget, budget * budget_factor));
      if (outcome.verdict != Verdict::Unknown) return outcome;
      const Term found = find_invariant(task_, machine_, recipe, {known_}).invariant;
      known_ = conjunction(store_, {known_, found});
    }
    Outcome outcome = attempt(0);
    if (outcome.verdict != Verdict::Unknown || !task_.bound) return outcome;
    return unroll(*task_.bound + 1).value_or(Outcome::beyond(*task_.bound));
  }

 private:
  Outcome attempt(std::uint64_t budget) {
    const LinearSystem linear = linear_system(store_, machine_, known_);
    const SpacerClaim claim =
        ask_spacer(store_, task_.effort, linear.system, {budget, task_.bound});
    if (claim.verdict == Verdict::Unknown)
      return Outcome::unknown("Spacer gave up: " + claim.reason);
    if (claim.verdict == Verdict::Sat) {
      const std::string doubt =
          linear.left_out.empty()
              ? "Spacer's trace could not be confirmed"
              : fmt::format(
                    "Spacer takes no {}, and the trace that it found without them is no model",
                    linear.left_out);
      return unroll(claim.states).value_or(Outcome::unknown(doubt));
    }
    if (!proves(linear.system, claim.invariant)) {
      return Outcome::unknown("Spacer's invariant did not pass the recheck");
    }
    return Outcome::unsat(known_.is(Kind::True)
                              ? "an invariant from Spacer, rechecked"
                              : "an invariant from Spacer on top of proved guesses, rechecked");
  }

  bool proves(const HornSystem& system, Term invariant) {
    TermMap shift;
    for (Term leaf : system.carried) {
      if (leaf.is(Kind::Variable)) shift.emplace(leaf, store_.make(Kind::Next, {leaf}));
    }
    const Term lost = negation(store_, substitute(store_, invariant, shift));
    const auto solver = task_.solvers.make(
        {features_of(std::array{system.initial, system.step, system.final, lost})});
    return unsatisfiable(*solver, {system.initial, negation(store_, invariant)}) &&
           unsatisfiable(*solver, {invariant, system.step, lost}) &&
           unsatisfiable(*solver, {invariant, system.final});
  }

  /// A model of at most so many states, if the solver finds one.
  std::optional<Outcome> unroll(std::size_t states) {
    Path path = Path::from_start(task_, machine_);
    while (path.states() < states && task_.allows(path.states())) {
      path.extend();
      const Verdict ends = path.can_end();
      if (ends == Verdict::Sat) return Outcome::sat(path.witness());
      if (ends == Verdict::Unknown) return Outcome::unknown(path.reason_unknown());
    }
    return std::nullopt;
  }

  Task& task_;
  TermStore& store_;
  Machine machine_;
  Term known_;  // Proved to hold in every state but the first.
};

}  // namespace

Outcome run_horn(Task& task) { return Horn(task).run(); }

}  // namespace ltlrace
