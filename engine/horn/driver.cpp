#include "engine/horn/driver.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/logic/simplify.h"
#include "engine/search/recheck.h"

namespace ltlrace {
namespace {

constexpr std::uint64_t first_horn_budget = 200'000;

/// What a formula for each predicate makes of the premises and conclusions.
class PredicateMeanings {
 public:
  PredicateMeanings(TermStore& store, const HornProblem& problem, const std::vector<Term>& formulas)
      : store_(store) {
    for (std::size_t i = 0; i < formulas.size(); ++i) {
      meanings_[problem.predicates[i].symbol()] = {problem.predicates[i], formulas[i]};
    }
  }

  /// Whether each formula speaks of its predicate's parameters alone.
  bool are_closed() const {
    return std::ranges::all_of(meanings_, [](const auto& entry) {
      const std::span<const Term> parameters = entry.second.predicate.children();
      const std::unordered_set<Term> allowed(parameters.begin(), parameters.end());
      return std::ranges::all_of(subterms(entry.second.formula), [&](Term term) {
        return !term.is(Kind::Next) && (!term.symbol() || allowed.contains(term));
      });
    });
  }

  /// Of a truth value or an applied predicate.
  Term of(Term atom) const {
    if (!atom.is(Kind::Apply)) return atom;
    const auto& [predicate, formula] = meanings_.at(atom.symbol());
    TermMap arguments;
    for (std::size_t i = 0; i < atom.size(); ++i) arguments.emplace(predicate[i], atom[i]);
    return substitute(store_, formula, arguments);
  }

 private:
  struct Meaning {
    Term predicate;
    Term formula;
  };

  TermStore& store_;
  std::map<Symbol, Meaning> meanings_;
};

class HornSearch {
 public:
  HornSearch(Task& task, HornEncoding& encoding, const HornSolver& solver)
      : task_(task), encoding_(encoding), solver_(solver), problem_(encoding.problem()) {}

  Outcome run(const InvariantOptions& invariants) {
    std::uint64_t budget = first_horn_budget;
    bool changed = true;
    for (const Scheduled& row : invariant_schedule(invariants)) {
      if (!row.auxiliary) continue;
      if (changed) {
        Outcome outcome = attempt(std::exchange(budget, 2 * budget));
        if (outcome.verdict != Verdict::Unknown) return outcome;
      }
      changed = encoding_.strengthen(row.shape);
      if (!changed) continue;
      problem_ = encoding_.problem();
      if (is_solution(task_, problem_, problem_.known))
        return encoding_.proof(problem_.known, false);
    }
    Outcome outcome = attempt(0);
    return outcome.verdict == Verdict::Unknown && task_.bound ? unroll(*task_.bound) : outcome;
  }

 private:
  Outcome attempt(std::uint64_t budget) {
    TermStore& store = task_.store();
    const PredicateMeanings known(store, problem_, problem_.known);
    std::vector<HornClause> clauses = problem_.clauses;
    for (HornClause& clause : clauses) {
      clause.constraint = conjunction(store, {known.of(clause.premise), clause.constraint});
    }
    SpacerClaim claim =
        solver_(store, task_.effort, clauses, problem_.predicates, {budget, task_.bound});
    if (claim.verdict == Verdict::Unknown) {
      return Outcome::unknown(UnknownCause::Solver, "Spacer gave up: " + claim.reason);
    }
    if (claim.verdict == Verdict::Sat) return confirm(claim.states);
    std::vector<Term>& solution = claim.invariants;
    for (std::size_t i = 0; i < solution.size(); ++i) {
      solution[i] = conjunction(store, {problem_.known[i], solution[i]});
    }
    if (is_solution(task_, problem_, solution)) return encoding_.proof(solution, true);
    return Outcome::unknown(UnknownCause::Solver, "Spacer's invariant did not pass the recheck");
  }

  /// Looks for the run of at most so many states that the solver claims.
  Outcome confirm(std::size_t states) {
    Outcome found = unroll(std::min(states, task_.bound.value_or(states)));
    if (found.cause != UnknownCause::Bound) return found;
    if (problem_.left_out.empty()) {
      return Outcome::unknown(UnknownCause::Solver, "Spacer's trace could not be confirmed");
    }
    return Outcome::unknown(
        UnknownCause::Unsupported,
        fmt::format("Spacer is given no {}, and the trace that it found without them is no model",
                    problem_.left_out));
  }

  Outcome unroll(std::size_t bound) {
    Task bounded = task_;
    bounded.bound = bound;
    return search_bounds(bounded, *encoding_.unrolling());
  }

  Task& task_;
  HornEncoding& encoding_;
  const HornSolver& solver_;
  HornProblem problem_;
};

}  // namespace

bool is_solution(Task& task, const HornProblem& problem, const std::vector<Term>& solution) {
  TermStore& store = task.store();
  const PredicateMeanings meanings(store, problem, solution);
  if (!meanings.are_closed()) return false;
  std::vector<Term> violations;
  violations.reserve(problem.clauses.size());
  for (const auto& [premise, constraint, conclusion] : problem.clauses) {
    violations.push_back(conjunction(
        store, {meanings.of(premise), constraint, negation(store, meanings.of(conclusion))}));
  }
  // The clauses that lead to False come last, and are those that a guess fails.
  std::reverse(violations.begin(), violations.end());
  return all_unsatisfiable(task, violations);
}

Outcome solve_horn(Task& task, HornEncoding& encoding, const InvariantOptions& invariants,
                   const HornSolver& solver) {
  return HornSearch(task, encoding, solver).run(invariants);
}

}  // namespace ltlrace
