// Each occurrence of an operator that must be true is replaced by a formula that implies it,
// whatever values the new symbols have, and each that must be false by one that it implies. So no
// model is gained. None is lost, since with the intended values, which each encoding names, the
// replacement agrees with the operator in every state in which it is needed.
#include "engine/system/counters.h"

#include <algorithm>
#include <map>

#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"
#include "engine/system/demand.h"

namespace ltlrace {
namespace {

class BoundEncoder {
 public:
  BoundEncoder(TermStore& store, Lowered& lowered, std::int64_t most_expanded)
      : store_(store),
        lowered_(lowered),
        most_expanded_(most_expanded),
        last_(store.make(Kind::WeakTomorrow, {store.boolean(false)})) {}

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
    for (const auto& [age, value] : first_ages_) start_at(age, value);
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
    const bool past = is_bounded(formula.kind()) && window_of(formula).past;
    if (!past || uses_clock(formula, positive)) return;
    for (Term operand : formula.children()) demands_[operand] = {Demand::Many, Demand::Many};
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
      return all({implication(store_, form(a, !positive), form(b, positive)),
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
    const Term result = uses_clock(bounded, positive)
                            ? in_one_state(window, sign, demands_.at(bounded)[positive])
                            : in_every_state(window, sign);
    return window.universal ? negation(store_, result) : result;
  }

  /// The intended clock is 0 in the one state in which the operator is needed.
  Term in_one_state(const TimeWindow& window, bool positive, Demand state) {
    const Term time = clock(state);
    const std::int64_t first = window.past ? -window.high : window.low;
    const std::int64_t last = window.past ? -window.low : window.high;
    std::vector<Term> guard{window.guard ? form(window.guard, positive) : store_.boolean(true)};
    guard.push_back(window.past ? at_least(time, first + 1) : at_most(time, last - 1));
    const Term opened = window.low == 0 ? store_.boolean(true)
                        : window.past   ? at_most(time, last)
                                        : at_least(time, first);
    const Term result = until(all(guard), all({opened, form(window.goal, positive)}), window.past);
    const Term now = state == Demand::FirstState ? store_.boolean(true) : is(time, integer(0));
    return positive ? all({now, result}) : implication(store_, now, result);
  }

  /// `p U[a,b] q` is `G[0,a-1] p & X[a]((p U q) & F[0,b-a] q)`, as the first q is the best one.
  Term in_every_state(const TimeWindow& window, bool positive) {
    Term rest = within(window.goal, window.high - window.low, window.past, positive);
    if (window.guard) {
      rest = all(
          {rest, until(form(window.guard, positive), form(window.goal, positive), window.past)});
    }
    rest = delayed(rest, window.low, window.past, positive);
    if (!window.guard || window.low == 0) return rest;
    const Term gap = within(negation(store_, window.guard), window.low - 1, window.past, !positive);
    return all({negation(store_, gap), rest});
  }

  /// `F[0,steps] goal`, or `O[0,steps] goal`.
  Term within(Term goal, std::int64_t steps, bool past, bool positive) {
    if (steps <= most_expanded_) return expanded(form(goal, positive), 0, steps, past);
    if (past) return any({form(goal, positive), at_most(age(goal, steps), steps)});
    // The intended distance is that to the nearest goal. With none ahead, it counts down to a
    // number above all bounds. So one variable serves all windows for this goal, however they
    // overlap.
    const Term distance = variable(distances_[goal], "distance");
    const Term far = at_least(distance, 1);
    const Term counts = is(next(distance), plus(distance, -1));
    const Term near = at_most(distance, steps);
    if (positive) return all({near, until(all({far, counts}), form(goal, true), false)});
    const Term miscounts = negation(store_, any({last_, counts}));
    return any({near, until(far, all({far, any({form(goal, false), miscounts})}), false)});
  }

  /// The number of steps since the last earlier state with the goal; above `steps` if there is
  /// none.
  Term age(Term goal, std::int64_t steps) {
    const bool fresh = !ages_.contains(goal);
    const Term age = variable(ages_[goal], "age");
    // It starts above the greatest bound that it is compared with.
    std::int64_t& start = first_ages_[age];
    start = std::max(start, steps + 1);
    if (!fresh) return age;
    lowered_.always.push_back(
        any({last_, all({form(goal, true), is(next(age), integer(1))}),
             all({negation(store_, form(goal, false)), is(next(age), plus(age, 1))})}));
    return age;
  }

  /// `X[steps] formula`, or `Y[steps] formula`. A long delay needs a bit of memory for each step:
  /// a rigid predicate, whose intended value at a position is that of the formula there.
  Term delayed(Term formula, std::int64_t steps, bool past, bool positive) {
    if (steps <= most_expanded_) return expanded(formula, steps, steps, past);
    Symbol& record = records_[formula];
    if (!record)
      record = store_.declare(Role::Function, "held", Sort::boolean(), {Sort::integer()});
    const Term now = clock(Demand::FirstState);
    const Term then = plus(now, past ? -steps : steps);
    const Term recorded = store_.apply(record, {&now, 1});
    lowered_.always.push_back(positive ? implication(store_, recorded, formula)
                                       : implication(store_, formula, recorded));
    const Term exists = past ? at_least(now, steps) : store_.make(Kind::LessEqual, {then, end()});
    return all({exists, store_.apply(record, {&then, 1})});
  }

  /// The position of the last state.
  Term end() {
    if (end_) return end_;
    end_ = store_.fresh(Role::Constant, "end", Sort::integer());
    const Term now = clock(Demand::FirstState);
    lowered_.always.push_back(store_.make(Kind::LessEqual, {now, end_}));
    lowered_.always.push_back(implication(store_, last_, is(now, end_)));
    return end_;
  }

  /// It goes up by one in each step. That of the first state starts at 0, and the others anywhere.
  Term clock(Demand state) {
    const bool fresh = !clocks_.contains(state);
    const Term time = variable(clocks_[state], "clock");
    if (!fresh) return time;
    lowered_.always.push_back(any({last_, is(next(time), plus(time, 1))}));
    if (state == Demand::FirstState) start_at(time, 0);
    return time;
  }

  void start_at(Term variable, std::int64_t value) {
    lowered_.initial = all({lowered_.initial, is(variable, integer(value))});
  }
  Term variable(Term& known, const char* name) {
    if (!known) known = store_.fresh(Role::Variable, name, Sort::integer());
    return known;
  }
  Term expanded(Term goal, std::int64_t low, std::int64_t high, bool past) {
    const Kind kind = past ? Kind::BoundedOnce : Kind::BoundedEventually;
    return expand_window(store_, make_bounded(store_, kind, low, high, {goal}));
  }
  Term until(Term guard, Term goal, bool past) {
    return store_.make(past ? Kind::Since : Kind::Until, {guard, goal});
  }
  Term all(std::vector<Term> formulas) { return conjunction(store_, std::move(formulas)); }
  Term any(std::vector<Term> formulas) { return disjunction(store_, std::move(formulas)); }
  Term integer(std::int64_t value) { return store_.numeral(value, Sort::integer()); }
  Term next(Term variable) { return store_.make(Kind::Next, {variable}); }
  Term plus(Term term, std::int64_t value) {
    return store_.make(Kind::Add, {term, integer(value)});
  }
  Term is(Term a, Term b) { return equality(store_, a, b); }
  Term at_most(Term term, std::int64_t value) {
    return store_.make(Kind::LessEqual, {term, integer(value)});
  }
  Term at_least(Term term, std::int64_t value) {
    return store_.make(Kind::LessEqual, {integer(value), term});
  }

  TermStore& store_;
  Lowered& lowered_;
  std::int64_t most_expanded_;
  Term last_;
  Term end_;
  std::unordered_map<Term, Demands> demands_;
  std::unordered_map<Term, std::array<Term, 2>> forms_;
  std::map<Demand, Term> clocks_;
  TermMap distances_;
  TermMap ages_;
  std::map<Term, std::int64_t> first_ages_;
  std::unordered_map<Term, Symbol> records_;
};

}  // namespace

void encode_bounds(TermStore& store, Lowered& lowered, std::int64_t most_expanded) {
  if (lowered.formula.has(Trait::Bounded)) BoundEncoder(store, lowered, most_expanded).run();
}

}  // namespace ltlrace
