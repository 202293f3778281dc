// Some reals stay multiples of 1/D if the first state gives each a numeral, and every step gives
// each a sum of whole multiples of them, of integers and of a numeral. That follows by induction,
// where D is the common denominator of the numerals and of the integers' factors. The candidate
// equations are read off the formula, and the solver proves that one of them always holds.
#include "engine/abstraction/integer_scaling.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_reals = 32;

class ScalingSearch {
 public:
  ScalingSearch(Task& task, const TransitionSystem& system, std::uint64_t budget)
      : task_(task),
        store_(task.store()),
        more_(system.more),
        initial_(initial_condition(store_, system)),
        transition_(transition_relation(store_, system)),
        budget_(budget) {
    for (Term variable : system.data) {
      if (variable.sort().is_real() && reals_.size() < most_reals) reals_.insert(variable);
    }
    for (Term term : subterms(transition_)) {
      if (term.is(Kind::Equal) && term[0].sort().is_real() && !term.has(Trait::Bound)) {
        equations_.emplace(term, difference_of(term));
      }
    }
  }

  /// Maps each such real, and its Next, to a multiple of a new integer.
  TermMap run() {
    for (bool dropped = true; dropped;) {
      dropped = false;
      spacing_ = 1;
      for (Term real : std::set(reals_)) {
        if (!stays_multiple(real)) dropped = reals_.erase(real) > 0;
      }
    }
    TermMap replacements;
    for (Term real : reals_) {
      const Term count = store_.fresh(Role::Variable, real.symbol().name(), Sort::integer());
      replacements.emplace(real, scaled(count));
      replacements.emplace(next(real), scaled(next(count)));
      counts_.emplace(real, count);
    }
    return replacements;
  }

  Term count_of(Term variable) const {
    return counts_.contains(variable) ? counts_.at(variable) : variable;
  }

 private:
  bool stays_multiple(Term real) {
    const Term starts = defined(real, {});
    const Term goes_on = defined(next(real), reals_);
    return implies(initial_, starts) && implies(more_, goes_on);
  }

  /// The disjunction of the equations that make `target` a multiple if `sources` are.
  Term defined(Term target, const std::set<Term>& sources) {
    std::vector<Term> found;
    for (auto [equation, form] : equations_) {
      const Number factor = form.factor_of(target);
      if (factor.is_zero()) continue;
      form.scale(1 / factor);
      Number spacing = Number::gcd(spacing_, form.constant);
      bool whole = true;
      for (const auto& [unknown, multiple] : form.addends) {
        if (unknown.sort().is_int()) {
          spacing = Number::gcd(spacing, multiple);
        } else if (unknown != target) {
          whole = whole && sources.contains(unknown) && multiple.is_integer();
        }
      }
      if (!whole) continue;
      spacing_ = spacing;
      found.push_back(equation);
    }
    return disjunction(store_, found);
  }

  bool implies(Term premise, Term conclusion) {
    if (conclusion.is(Kind::False)) return false;
    if (!solver_) {
      solver_ = task_.solvers.make({features_of(std::array{initial_, transition_}), budget_});
      solver_->add(transition_);
    }
    return solver_->check({premise, negation(store_, conclusion)}) == Verdict::Unsat;
  }

  Term next(Term variable) { return store_.make(Kind::Next, {variable}); }
  Term scaled(Term count) { return to_term(store_, {0, {{count, spacing_}}}, Sort::real()); }

  Task& task_;
  TermStore& store_;
  Term more_;
  Term initial_;
  Term transition_;
  std::uint64_t budget_;
  std::set<Term> reals_;
  std::map<Term, Linear> equations_;
  Number spacing_ = 1;
  TermMap counts_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace

std::optional<TransitionSystem> scale_to_integers(Task& task, TransitionSystem system,
                                                  std::uint64_t budget) {
  TermStore& store = task.store();
  ScalingSearch search(task, system, budget);
  TermMap memo = search.run();
  if (memo.empty()) return std::nullopt;
  const auto rewrite = [&](Term term, std::span<const Term> children) {
    const Term plain = term.size() == 0 ? term : refold(store, term, children);
    if (category(plain.kind()) != Category::Comparison || !plain[0].sort().is_real()) return plain;
    return compare_to_zero(store, difference_of(plain), plain.kind());
  };
  const auto scaled = [&](Term formula) { return transform(formula, memo, rewrite); };
  map_constraints(system, scaled);
  system.minimality = scaled(system.minimality);
  for (Term& variable : system.data) variable = search.count_of(variable);
  for (Term& variable : system.variables) variable = search.count_of(variable);
  system.features.integers = true;
  return system;
}

}  // namespace ltlrace
