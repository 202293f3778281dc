// Each occurrence of an operator that must be true is replaced by a formula that implies it,
// whatever values the new symbols have, and each that must be false by one that it implies. So no
// model is gained. None is lost, since with the intended values, which counters.cpp names, the
// replacement agrees with the operator in every state in which it is needed.
#include "engine/system/large_bounds.h"

#include <set>

#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"
#include "engine/system/counters.h"

namespace ltlrace {
namespace {

/// Each delay line is restated for this many clocks at most.
constexpr std::size_t most_clocked_states = 4;

class BoundEncoder {
 public:
  BoundEncoder(TermStore& store, Lowered& lowered, std::int64_t most_expanded)
      : store_(store),
        lowered_(lowered),
        most_expanded_(most_expanded),
        counters_(store, lowered) {}

  void run() {
    std::vector<Term> order = subterms(lowered_.formula);
    std::erase_if(order, [](Term term) { return !term.has(Trait::Bounded); });
    demands_[lowered_.formula][1] = Demand::FirstState;
    for (auto formula = order.rbegin(); formula != order.rend(); ++formula) {
      for (const bool positive : {false, true}) demand_operands(*formula, positive);
    }
    std::erase_if(order, [](Term term) { return term.is(Kind::Not); });
    for (Term formula : order) {
      for (const bool positive : {false, true}) {
        if (demands_.at(formula)[positive] == Demand::None) continue;
        const Term result = is_bounded(formula.kind()) ? encode(formula, positive)
                                                       : with_new_operands(formula, positive);
        forms_[formula][positive] = result;
      }
    }
    lowered_.formula = form(lowered_.formula, true);
    counters_.finish();
  }

 private:
  /// An age is forced by the past, so solvers need not guess it: it is taken wherever it will do.
  bool uses_clock(Term bounded, bool positive) const {
    const TimeWindow window = window_of(bounded);
    return demands_.at(bounded)[positive] != Demand::Many &&
           (!window.past || window.low > most_expanded_);
  }

  void demand_operands(Term formula, bool positive) {
    if (demands_.at(formula)[positive] == Demand::None) return;
    pass_demand_on(formula, positive, demands_);
    if (!is_bounded(formula.kind())) return;
    if (uses_clock(formula, positive)) {
      if (clocked_states_.size() < most_clocked_states)
        clocked_states_.insert(demands_.at(formula)[positive]);
    } else if (window_of(formula).past) {
      for (Term operand : formula.children()) demands_[operand] = {Demand::Many, Demand::Many};
    }
  }

  /// What stands for a subformula, or for the negation of one, where that must be true or false.
  Term form(Term formula, bool positive) {
    if (!formula.has(Trait::Bounded)) return formula;
    bool negated = false;
    for (; formula.is(Kind::Not); formula = formula[0]) negated = !negated;
    const Term result = forms_.at(formula)[positive != negated];
    return negated ? negation(store_, result) : result;
  }

  Term with_new_operands(Term formula, bool positive) {
    if (formula.is(Kind::Iff)) {
      const Term a = formula[0];
      const Term b = formula[1];
      return conjunction(store_, {implication(store_, form(a, !positive), form(b, positive)),
                                  implication(store_, form(b, !positive), form(a, positive))});
    }
    std::vector<Term> operands;
    for (Term child : formula.children()) {
      const bool flips = formula.is(Kind::Implies) && operands.empty();
      operands.push_back(form(child, positive != flips));
    }
    return store_.rebuild(formula, operands);
  }

  /// `G[a,b] p` is `!F[a,b] !p`, and `F[a,b] q` is `True U[a,b] q`.
  Term encode(Term bounded, bool positive) {
    TimeWindow window = window_of(bounded);
    if (window.universal) window.goal = negation(store_, window.goal);
    const bool sign = positive != window.universal;
    const Demand state = demands_.at(bounded)[positive];
    const Term result = uses_clock(bounded, positive)
                            ? counters_.in_one_state(with_forms(window, sign), state, sign, false)
                            : in_every_state(window, sign);
    return window.universal ? negation(store_, result) : result;
  }

  TimeWindow with_forms(TimeWindow window, bool positive) {
    window.guard = window.guard ? form(window.guard, positive) : store_.boolean(true);
    window.goal = form(window.goal, positive);
    return window;
  }

  /// `p U[a,b] q` is `G[0,a-1] p & X[a]((p U q) & F[0,b-a] q)`, as the first q is the best one.
  Term in_every_state(const TimeWindow& window, bool positive) {
    const TimeWindow forms = with_forms(window, positive);
    const Term until =
        store_.make(window.past ? Kind::Since : Kind::Until, {forms.guard, forms.goal});
    Term result = within(window.goal, window.high - window.low, window.past, positive);
    if (window.guard) result = conjunction(store_, {result, until});
    const bool far = window.low > most_expanded_;
    result = far ? counters_.delayed(result, window.past ? -window.low : window.low, positive)
                 : expanded(result, window.low, window.low, window.past);
    if (window.guard && window.low > 0) {
      const Term gap =
          within(negation(store_, window.guard), window.low - 1, window.past, !positive);
      result = conjunction(store_, {negation(store_, gap), result});
    }
    if (!far) return result;
    // Invariants about a delay line are hard to find. So its consequences are stated as well: the
    // unbounded operator one step on, and the bounded one in those states in which a clock starts.
    std::vector<Term> parts{result};
    if (positive) parts.push_back(expanded(until, 1, 1, window.past));
    for (const Demand state : clocked_states_) {
      parts.push_back(counters_.in_one_state(forms, state, !positive, true));
    }
    return positive ? conjunction(store_, parts) : disjunction(store_, parts);
  }

  /// `F[0,steps] goal`, or `O[0,steps] goal`.
  Term within(Term goal, std::int64_t steps, bool past, bool positive) {
    const Term now = form(goal, positive);
    if (steps <= most_expanded_) return expanded(now, 0, steps, past);
    if (!past) return counters_.within_next(goal, now, steps, positive);
    const Term earlier = counters_.within_last(goal, form(goal, true), form(goal, false), steps);
    return disjunction(store_, {now, earlier});
  }

  Term expanded(Term goal, std::int64_t low, std::int64_t high, bool past) {
    const Kind kind = past ? Kind::BoundedOnce : Kind::BoundedEventually;
    return expand_window(store_, make_bounded(store_, kind, low, high, {goal}));
  }

  TermStore& store_;
  Lowered& lowered_;
  std::int64_t most_expanded_;
  Counters counters_;
  std::unordered_map<Term, Demands> demands_;
  std::unordered_map<Term, std::array<Term, 2>> forms_;
  std::set<Demand> clocked_states_{Demand::FirstState};
};

}  // namespace

void encode_large_bounds(TermStore& store, Lowered& lowered, std::int64_t most_expanded) {
  if (lowered.formula.has(Trait::Bounded)) BoundEncoder(store, lowered, most_expanded).run();
}

}  // namespace ltlrace
