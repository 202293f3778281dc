// The guess starts as False. While the solver finds a step from the start, or from a state within
// the guess, to a state outside it, that state becomes a sample, and the guess weakens to cover it.
// What is left when there is no such step is an invariant, however it was arrived at: soundness
// rests on that last query alone.
#include "engine/strategies/invariants/search.h"

#include <algorithm>
#include <optional>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

/// At scale 1: the facts that all rounds of a search may hold in all, and what a round counts for.
constexpr std::uint64_t search_allowance = 40'000;
constexpr std::uint64_t round_cost = 100;
constexpr std::uint64_t sieve_queries = 100;
constexpr std::uint64_t sieve_doubts = 6;

class Search {
 public:
  Search(Task& task, const Machine& machine, const Recipe& recipe, Term known, std::uint64_t scale)
      : task_(task),
        store_(task.store()),
        machine_(machine),
        scale_(scale),
        before_(store_, task.effort),
        after_(store_, task.effort),
        vocabulary_(make_vocabulary(store_, machine, recipe.wealth)),
        guess_(store_, vocabulary_, recipe.split, recipe.grid) {
    // Both states are of a model, so the second meets its own duties too.
    const Term state = conjunction(store_, {machine.state, machine.thrift});
    step_ = conjunction(store_, {before_.at(conjunction(store_, {state, machine.more}), 0),
                                 after_.at(conjunction(store_, {state, known}), 1), source(known)});
    features_ = features_of(step_);
    features_.integers |= recipe.grid == Grid::All;
    features_.nonlinear |= recipe.wealth == Wealth::Polynomial;
  }

  Finding run() {
    const auto solver = open();
    make_probes(*solver);
    for (std::uint64_t spent = 0; spent < search_allowance * scale_;) {
      const Term guess = conjunction(store_, guess_.conjuncts());
      spent += round_cost + guess_.size();
      solver->push();
      const Verdict escapes = leaves(*solver, guess, guess);
      if (escapes == Verdict::Unsat) return {guess};
      if (escapes == Verdict::Unknown || !take_sample(*solver)) return {sieve(), true};
      solver->pop();
    }
    return {store_.boolean(true), true};
  }

 private:
  std::unique_ptr<Solver> open() {
    auto solver = task_.solvers.make({features_, query_budget(task_.solvers.backend(), scale_)});
    solver->add(step_);
    return solver;
  }

  /// The first of the two states is the start, or is a later one that satisfies `formula`.
  Term source(Term formula) {
    const Term later = conjunction(store_, {negation(store_, machine_.start), formula});
    return before_.at(disjunction(store_, {machine_.initial, later}), 0);
  }

  Verdict leaves(Solver& solver, Term from, Term region) {
    solver.add(source(from));
    solver.add(negation(store_, after_.at(region, 1)));
    return solver.check();
  }

  /// A model gives no value to a quantified formula, so a proposition stands for each.
  void make_probes(Solver& solver) {
    for (Term predicate : vocabulary_.predicates) {
      probes_.push_back(after_.at(predicate, 1));
      if (!predicate.has(Trait::Quantifier)) continue;
      const Term name = store_.fresh(Role::Constant, "probe", Sort::boolean());
      solver.add(equality(store_, name, std::exchange(probes_.back(), name)));
    }
  }

  /// Fails where a value is irrational.
  bool take_sample(Solver& solver) {
    try {
      Sample sample{{}, quantities(solver, after_, 1)};
      for (Term probe : probes_) sample.predicates.push_back(!solver.value(probe).is_zero());
      if (std::exchange(first_, false)) add_thresholds(quantities(solver, before_, 0));
      guess_.add(sample);
      return true;
    } catch (const Unsupported&) {
      return false;
    }
  }

  std::vector<Number> quantities(Solver& solver, Unroller& unroller, std::size_t state) const {
    std::vector<Number> values;
    for (Term term : vocabulary_.quantities)
      values.push_back(solver.value(unroller.at(term, state)));
    return values;
  }

  /// A form that never rises is bounded by its value at the start.
  void add_thresholds(const std::vector<Number>& start) {
    for (Direction& direction : vocabulary_.directions) {
      direction.thresholds.insert(direction.at(start));
    }
  }

  /// Where the solver gives no samples, it may still give proofs. This is Houdini: it drops each
  /// candidate that does not follow from them all, until none is dropped.
  Term sieve() {
    std::vector<Term> kept = candidates();
    const auto solver = open();
    std::uint64_t queries = 0;
    std::uint64_t doubts = 0;
    for (std::size_t proved = 0, i = 0; proved < kept.size(); ++queries) {
      if (queries > sieve_queries * scale_ || doubts > sieve_doubts * scale_) {
        return store_.boolean(true);
      }
      i %= kept.size();
      solver->push();
      const Verdict escapes = leaves(*solver, conjunction(store_, kept), kept[i]);
      solver->pop();
      doubts += escapes == Verdict::Unknown ? 1 : 0;
      proved = escapes == Verdict::Unsat ? proved + 1 : 0;
      if (escapes == Verdict::Unsat) {
        ++i;
      } else {
        kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(i));
      }
    }
    return conjunction(store_, kept);
  }

  std::vector<Term> candidates() {
    if (!first_) return guess_.conjuncts();
    std::vector<Term> found;
    for (Term predicate : vocabulary_.predicates) {
      found.insert(found.end(), {predicate, negation(store_, predicate)});
    }
    for (const Direction& direction : vocabulary_.directions) {
      found.push_back(upper_bound(store_, vocabulary_, direction, 0, false));
    }
    return found;
  }

  Task& task_;
  TermStore& store_;
  const Machine& machine_;
  std::uint64_t scale_;
  Unroller before_;  // One for each state, so that each keeps its work.
  Unroller after_;
  Vocabulary vocabulary_;
  Guess guess_;
  Term step_;
  Features features_;
  std::vector<Term> probes_;
  bool first_ = true;  // No sample has been taken.
};

}  // namespace

bool applies(TermStore& store, const Machine& machine, const Recipe& recipe) {
  const Vocabulary vocabulary = make_vocabulary(store, machine, recipe.wealth);
  const std::vector<Term>& quantities = vocabulary.quantities;
  const auto is_product = [](Term term) { return term.is(Kind::Multiply); };
  if (recipe.wealth == Wealth::Polynomial) return std::ranges::any_of(quantities, is_product);
  if (recipe.wealth == Wealth::Pairs && quantities.empty()) return false;
  if (recipe.split != Split::None && vocabulary.predicates.empty()) return false;
  if (recipe.grid == Grid::None) return true;
  if (quantities.empty()) return false;
  return recipe.grid == Grid::All ? quantities.back().sort().is_real()
                                  : quantities[0].sort().is_int();
}

Finding find_invariant(Task& task, const Machine& machine, const Recipe& recipe, Term known,
                       std::uint64_t scale) {
  return Search(task, machine, recipe, known, scale).run();
}

std::uint64_t query_budget(Backend backend, std::uint64_t scale) {
  return (backend == Backend::Z3 ? 200'000 : 20'000) * scale;
}

}  // namespace ltlrace
