// The guess starts as False. While the solver finds a step from the start, or from a state within
// the guess, to a state outside it, that state becomes a sample, and the guess weakens to cover it.
// What is left when there is no such step is an invariant, however it was arrived at: soundness
// rests on that last query alone.
#include "engine/analysis/invariants/search.h"

#include <algorithm>
#include <optional>

#include "engine/analysis/invariants/remainders.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

/// At scale 1: the facts that all rounds of a search may hold in all, and what a round counts for.
constexpr std::uint64_t search_allowance = 40'000;
constexpr std::uint64_t round_cost = 100;
constexpr std::uint64_t stride_cost = 30;
constexpr std::int64_t great_stride = std::int64_t{1} << 24U;
constexpr std::size_t most_extremes = 12;
constexpr std::uint64_t sieve_queries = 100;
constexpr std::uint64_t sieve_doubts = 6;

class Search {
 public:
  Search(Task& task, const Machine& machine, const Recipe& recipe, const Scope& scope)
      : task_(task),
        store_(task.store()),
        machine_(machine),
        recipe_(recipe),
        scale_(scope.scale),
        position_(scope.from),
        before_(store_, task.effort),
        after_(store_, task.effort),
        vocabulary_(make_vocabulary(store_, machine, recipe.wealth)),
        guess_(store_, vocabulary_, recipe.split, recipe.grid) {
    // Both states are of a model, so the second meets its own duties too.
    const Term state = conjunction(store_, {machine.state, machine.thrift});
    const Term passing = conjunction(store_, {state, machine.more});
    std::vector<Term> prefix{before_.at(machine.initial, 0)};
    for (std::size_t k = 0; k + 1 < position_; ++k) prefix.push_back(before_.at(passing, k));
    entry_ = conjunction(store_, prefix);
    step_ = conjunction(store_, {before(passing), after(conjunction(store_, {state, scope.known})),
                                 source(scope.known)});
    if (recipe.grid == Grid::Integers) hints_.emplace(store_, step_);
    features_ = features_of(step_);
    features_.nonlinear |= recipe.wealth == Wealth::Polynomial;
  }

  Finding run() {
    const auto solver = open();
    make_probes(*solver);
    while (spent_ < search_allowance * scale_) {
      const Term guess = conjunction(store_, guess_.conjuncts());
      spent_ += round_cost + guess_.size();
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

  Term before(Term term) { return before_.at(term, position_ - 1); }
  Term after(Term term) { return after_.at(term, position_); }

  /// The first of the two states is the last before the invariant must hold, or is one that
  /// satisfies `formula`.
  Term source(Term formula) {
    const Term later = conjunction(store_, {negation(store_, machine_.start), formula});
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
  void make_probes(Solver& solver) {
    for (Term predicate : vocabulary_.predicates) {
      probes_.push_back(after(predicate));
      if (!predicate.has(Trait::Quantifier)) continue;
      const Term name = store_.fresh(Role::Constant, "probe", Sort::boolean());
      solver.add(equality(store_, name, std::exchange(probes_.back(), name)));
    }
  }

  /// Fails where a value is irrational.
  bool take_sample(Solver& solver) {
    try {
      const Sample sample = read(solver);
      if (std::exchange(first_, false)) add_thresholds(quantities(solver, before_, position_ - 1));
      guess_.add(sample);
      if (recipe_.tight) take_extremes(solver, sample);
      return true;
    } catch (const Unsupported&) {
      return false;
    }
  }

  Sample read(Solver& solver) {
    Sample sample{{}, quantities(solver, after_, position_)};
    for (Term probe : probes_) sample.predicates.push_back(!solver.value(probe).is_zero());
    return sample;
  }

  /// Solvers leave a guess by the least that they can, which would soon have its bounds given up.
  void take_extremes(Solver& solver, const Sample& sample) {
    for (std::size_t i = 0; i < vocabulary_.flags; ++i) {
      solver.add(sample.predicates[i] ? probes_[i] : negation(store_, probes_[i]));
    }
    const std::size_t count = std::min(vocabulary_.directions.size(), most_extremes);
    for (const Direction& direction : std::span(vocabulary_.directions).first(count)) {
      Sample best = extreme(solver, direction, sample);
      best.extreme = true;
      guess_.add(best);
    }
  }

  /// Takes one great stride, in case there is no bound; then strides that double and halve.
  Sample extreme(Solver& solver, const Direction& direction, Sample best) {
    const auto advances = [&](const Number& stride) {
      const Number goal = direction.at(best.quantities) + stride;
      const Term short_of = upper_bound(store_, vocabulary_, direction, goal, true);
      spent_ += stride_cost;
      if (solver.check({negation(store_, after(short_of))}) != Verdict::Sat) return false;
      best = read(solver);
      return true;
    };
    if (!advances(1) || advances(great_stride)) return best;
    std::int64_t stride = 1;
    while (stride < great_stride && advances(stride)) stride *= 2;
    for (stride /= 2; stride > 0; stride /= 2) advances(stride);
    return best;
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
  const Recipe& recipe_;
  std::uint64_t scale_;
  std::size_t position_;  // Of the second state.
  Unroller before_;       // One for each state, so that each keeps its work.
  Unroller after_;
  Vocabulary vocabulary_;
  Guess guess_;
  std::uint64_t spent_ = 0;
  Term entry_;
  Term step_;
  std::optional<RemainderHints> hints_;
  Features features_;
  std::vector<Term> probes_;
  bool first_ = true;  // No sample has been taken.
};

}  // namespace

bool applies(TermStore& store, const Machine& machine, const Recipe& recipe) {
  const Vocabulary vocabulary = make_vocabulary(store, machine, recipe.wealth);
  const std::vector<Term>& quantities = vocabulary.quantities;
  if (recipe.split != Split::None && vocabulary.predicates.empty()) return false;
  switch (recipe.wealth) {
    case Wealth::Atoms: return true;
    case Wealth::Residues: return vocabulary.predicates.size() > vocabulary.flags;
    case Wealth::Pairs: return !quantities.empty();
    case Wealth::Chords: return quantities.size() > 1 && quantities.size() <= most_paired;
    case Wealth::Polynomial:
      return std::ranges::any_of(quantities, [](Term term) { return term.is(Kind::Multiply); });
    case Wealth::Plain: break;
  }
  const bool needs_integers = recipe.grid == Grid::Integers || recipe.tight;
  return !needs_integers || (!quantities.empty() && quantities[0].sort().is_int());
}

Finding find_invariant(Task& task, const Machine& machine, const Recipe& recipe,
                       const Scope& scope) {
  return Search(task, machine, recipe, scope).run();
}

std::uint64_t query_budget(Backend backend, std::uint64_t scale) {
  return (backend == Backend::Z3 ? 200'000 : 20'000) * scale;
}

}  // namespace ltlrace
