// The candidate starts as False. While the solver finds a step from the start, or from a state
// within the candidate, to a state outside it, that state becomes a sample, and the candidate
// weakens to cover it. What is left when there is no such step is an invariant, however it was
// arrived at: soundness rests on that last query alone.
#include "engine/invariants/search.h"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "engine/error.h"
#include "engine/invariants/quadratic.h"
#include "engine/invariants/remainders.h"
#include "engine/logic/simplify.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

/// At scale 1: the facts that all rounds of a search may hold in all, and what a round counts for.
constexpr std::uint64_t search_allowance = 40'000;
constexpr std::uint64_t round_cost = 100;
constexpr std::uint64_t increment_cost = 30;
constexpr std::int64_t large_increment = std::int64_t{1} << 24U;
constexpr std::size_t most_extremes = 12;
/// A new solver lacks what the search has learned, so it gets this many times the budget.
constexpr std::uint64_t recheck_factor = 16;
constexpr std::uint64_t houdini_queries = 100;
constexpr std::uint64_t houdini_unknowns = 6;
constexpr std::uint64_t part_queries = 16;

class Search {
 public:
  Search(Task& task, const TransitionSystem& system, const Template& shape, const Scope& scope)
      : task_(task),
        store_(task.store()),
        system_(system),
        shape_(shape),
        scale_(scope.scale),
        before_(store_, task.effort),
        after_(store_, task.effort),
        vocabulary_(make_vocabulary(store_, system, shape.domain)),
        candidate_(store_, vocabulary_, shape.partition, shape.congruences) {
    // Both states are of a model, so the second meets its own obligations too.
    const Term state =
        conjunction(store_, {transition_relation(store_, system), system.minimality});
    const Term passing = conjunction(store_, {state, system.more});
    entry_ = before(initial_condition(store_, system));
    step_ = conjunction(store_, {before(passing), after(conjunction(store_, {state, scope.known})),
                                 source(scope.known)});
    if (shape.congruences == Congruences::On) hints_.emplace(store_, step_);
    features_ = features_of(step_);
  }

  InvariantResult run() {
    const auto solver = open();
    name_predicates(*solver);
    while (spent_ < search_allowance * scale_) {
      const Term candidate = conjunction(store_, candidate_.conjuncts());
      spent_ += round_cost + candidate_.size();
      solver->push();
      const Verdict escapes = leaves(*solver, candidate, candidate);
      if (escapes == Verdict::Unsat) return {candidate};
      if (escapes == Verdict::Unknown || !take_sample(*solver)) return {houdini(), true};
      solver->pop();
    }
    return {store_.boolean(true), true};
  }

  /// Houdini, where each model drops all the candidates that are false in its second state.
  Term inductive_part(std::vector<Term> kept) {
    const auto solver = open();
    for (std::uint64_t round = 0; round < part_queries && !kept.empty(); ++round) {
      const Term all = conjunction(store_, kept);
      solver->push();
      const Verdict escapes = leaves(*solver, all, all);
      if (escapes == Verdict::Unsat) return all;
      if (escapes == Verdict::Unknown) break;
      std::erase_if(kept, [&](Term candidate) { return !solver->holds(after(candidate)); });
      solver->pop();
    }
    return store_.boolean(true);
  }

  Verdict recheck(Term invariant) {
    const Features features = features_of(std::array{step_, invariant});
    const auto solver =
        task_.solvers.make({.features = features,
                            .budget = task_.solvers.query_budget(recheck_factor * scale_),
                            .many_cases = true,
                            .single_query = shape_.domain == Domain::Quadratic && !shape_.tight});
    // A partly linear form needs only multiplying out. Outside a scope, Z3 would bit-blast it.
    if (shape_.domain == Domain::Quadratic && shape_.tight) solver->push();
    solver->add(step_);
    return leaves(*solver, invariant, invariant);
  }

 private:
  std::unique_ptr<Solver> open() {
    auto solver = task_.solvers.make(
        {.features = features_, .budget = task_.solvers.query_budget(scale_), .many_cases = true});
    solver->add(step_);
    return solver;
  }

  Term before(Term term) { return before_.at(term, 0); }
  Term after(Term term) { return after_.at(term, 1); }

  /// The first of the two states starts a run, or satisfies `formula`.
  Term source(Term formula) {
    const Term later = conjunction(store_, {negation(store_, system_.start()), formula});
    return disjunction(store_, {entry_, before(later)});
  }

  Verdict leaves(Solver& solver, Term from, Term region) {
    solver.add(source(from));
    solver.add(negation(store_, after(region)));
    add_hints(solver, region);
    return solver.check();
  }

  void add_hints(Solver& solver, Term region) {
    if (!hints_) return;
    std::vector<Term> hints;
    for (Term term : subterms(region)) {
      if (!term.is(Kind::Modulo) || term.has(Trait::Bound)) continue;
      hints.push_back(hints_->about(before(term), after(term)));
    }
    solver.add(conjunction(store_, hints));
  }

  /// A model gives no value to a quantified formula, so a proposition stands for each.
  void name_predicates(Solver& solver) {
    for (Term predicate : vocabulary_.predicates) {
      predicates_.push_back(after(predicate));
      if (!predicate.has(Trait::Quantifier)) continue;
      const Term name = store_.fresh(Role::Constant, "predicate", Sort::boolean());
      solver.add(equality(store_, name, std::exchange(predicates_.back(), name)));
    }
  }

  /// Fails where a value is irrational.
  bool take_sample(Solver& solver) {
    try {
      const Sample sample = read(solver);
      if (std::exchange(first_, false)) add_thresholds(quantities(solver, before_, 0));
      candidate_.add(sample);
      if (shape_.tight) take_extremes(solver, sample);
      return true;
    } catch (const Unsupported&) {
      return false;
    }
  }

  Sample read(Solver& solver) {
    Sample sample{{}, quantities(solver, after_, 1)};
    for (Term predicate : predicates_) sample.predicates.push_back(solver.holds(predicate));
    return sample;
  }

  /// Solvers leave a candidate by the least that they can, which would soon have its bounds given
  /// up.
  void take_extremes(Solver& solver, const Sample& sample) {
    for (std::size_t i = 0; i < vocabulary_.booleans; ++i) {
      solver.add(sample.predicates[i] ? predicates_[i] : negation(store_, predicates_[i]));
    }
    const std::size_t count = std::min(vocabulary_.directions.size(), most_extremes);
    for (const Direction& direction : std::span(vocabulary_.directions).first(count)) {
      Sample best = extreme(solver, direction, sample);
      best.extreme = true;
      candidate_.add(best);
    }
  }

  /// Takes one large increment, in case there is no bound; then increments that double and halve.
  Sample extreme(Solver& solver, const Direction& direction, Sample best) {
    const auto advances = [&](const Number& increment) {
      const Number goal = direction.at(best.quantities) + increment;
      const Term short_of = upper_bound(store_, vocabulary_, direction, goal, true);
      spent_ += increment_cost;
      if (solver.check({negation(store_, after(short_of))}) != Verdict::Sat) return false;
      best = read(solver);
      return true;
    };
    if (!advances(1) || advances(large_increment)) return best;
    std::int64_t increment = 1;
    while (increment < large_increment && advances(increment)) increment *= 2;
    for (increment /= 2; increment > 0; increment /= 2) advances(increment);
    return best;
  }

  std::vector<Number> quantities(Solver& solver, Unroller& unroller, std::size_t state) const {
    std::vector<Number> values;
    for (Term term : vocabulary_.quantities)
      values.push_back(solver.number(unroller.at(term, state)));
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
  Term houdini() {
    std::vector<Term> kept = candidates();
    const auto solver = open();
    std::uint64_t queries = 0;
    std::uint64_t unknowns = 0;
    for (std::size_t proved = 0, i = 0; proved < kept.size(); ++queries) {
      if (queries > houdini_queries * scale_ || unknowns > houdini_unknowns * scale_) {
        return store_.boolean(true);
      }
      i %= kept.size();
      solver->push();
      const Verdict escapes = leaves(*solver, conjunction(store_, kept), kept[i]);
      solver->pop();
      unknowns += escapes == Verdict::Unknown ? 1 : 0;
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
    if (!first_) return candidate_.conjuncts();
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
  const TransitionSystem& system_;
  const Template& shape_;
  std::uint64_t scale_;
  Unroller before_;  // One for each state, so that each keeps its work.
  Unroller after_;
  Vocabulary vocabulary_;
  Candidate candidate_;
  std::uint64_t spent_ = 0;
  Term entry_;
  Term step_;
  std::optional<RemainderHints> hints_;
  Features features_;
  std::vector<Term> predicates_;
  bool first_ = true;  // No sample has been taken.
};

}  // namespace

bool applies(const Task& task, const TransitionSystem& system, const Template& shape) {
  const Vocabulary vocabulary = make_vocabulary(task.store(), system, shape.domain);
  const std::vector<Term>& quantities = vocabulary.quantities;
  if (shape.partition != Partition::None && vocabulary.predicates.empty()) return false;
  switch (shape.domain) {
    case Domain::Remainders: return vocabulary.predicates.size() > vocabulary.booleans;
    case Domain::Pairs: return !quantities.empty();
    case Domain::Quadratic: return !quadratic_forms(system, shape.tight).empty();
    case Domain::Atoms:
    case Domain::Plain: break;
  }
  const bool needs_integers = shape.congruences == Congruences::On || shape.tight;
  return !needs_integers || (!quantities.empty() && quantities[0].sort().is_int());
}

InvariantResult find_invariant(Task& task, const TransitionSystem& system, const Template& shape,
                               const Scope& scope) {
  if (shape.domain == Domain::Quadratic)
    return {bound_quadratic_forms(task, system, scope, shape.tight)};
  return Search(task, system, shape, scope).run();
}

Term inductive_part(Task& task, const TransitionSystem& system, const Scope& scope,
                    std::vector<Term> candidates) try {
  return Search(task, system, given_template, scope).inductive_part(std::move(candidates));
} catch (const Unsupported&) {
  task.effort.throw_if_cancelled();
  return task.store().boolean(true);
}

bool recheck_invariant(Task& task, const TransitionSystem& system, const Template& shape,
                       const Scope& scope, Term invariant) {
  const Verdict escapes = Search(task, system, shape, scope).recheck(invariant);
  if (escapes == Verdict::Sat) throw std::logic_error("an invariant did not pass the recheck");
  return escapes == Verdict::Unsat;
}

}  // namespace ltlrace
