#include "engine/system/counters.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {

Counters::Counters(TermStore& store, Lowered& lowered)
    : store_(store),
      lowered_(lowered),
      last_(store.make(Kind::WeakTomorrow, {store.boolean(false)})) {}

/// Where the clock is 0, its value in any other state is the number of steps to there.
Term Counters::in_one_state(const TimeWindow& window, Demand state, bool positive, bool anywhere) {
  const Term time = clock(state);
  const Term open = window.past ? at_least(time, 1 - window.high) : at_most(time, window.high - 1);
  const Term begun = window.low == 0 ? store_.boolean(true)
                     : window.past   ? at_most(time, -window.low)
                                     : at_least(time, window.low);
  const Term result = store_.make(window.past ? Kind::Since : Kind::Until,
                                  {all({window.guard, open}), all({begun, window.goal})});
  if (state == Demand::FirstState && !anywhere) return result;
  const Term now = equality(store_, time, integer(0));
  return positive ? all({now, result}) : implication(store_, now, result);
}

/// The intended distance is that to the nearest goal. With no goal ahead, it counts down to a
/// number above all bounds. So one variable serves all windows for this goal, however they overlap.
Term Counters::within_next(Term key, Term goal, std::int64_t steps, bool positive) {
  Term& distance = distances_[key];
  if (!distance) distance = counter("distance");
  const Term near = at_most(distance, steps);
  const Term not_yet = at_least(distance, 1);
  const Term counts = becomes(distance, plus(distance, -1));
  if (positive) return all({near, store_.make(Kind::Until, {all({not_yet, counts}), goal})});
  // This is false only if the distance counts down from above `steps`, with no goal on its way to
  // 0.
  const Term early = all({not_yet, any({goal, negation(store_, any({last_, counts}))})});
  return any({near, store_.make(Kind::Until, {not_yet, early})});
}

/// The age is the number of steps since the last earlier goal. It starts above all its bounds.
Term Counters::within_last(Term key, Term positive_goal, Term negative_goal, std::int64_t steps) {
  Term& age = ages_[key];
  if (!age) {
    age = counter("age");
    lowered_.always.push_back(
        any({last_, all({positive_goal, becomes(age, integer(1))}),
             all({negation(store_, negative_goal), becomes(age, plus(age, 1))})}));
  }
  initial_values_[age] = std::max(initial_values_[age], steps + 1);
  return at_most(age, steps);
}

/// A long delay needs a bit of memory for each step. A rigid predicate has that: its intended value
/// at a position is that of the formula there, and false outside the word.
Term Counters::delayed(Term formula, std::int64_t steps, bool positive) {
  Symbol& line = delay_lines_[formula];
  if (!line) line = store_.declare(Role::Function, "delayed", Sort::boolean(), {Sort::integer()});
  const Term now = clock(Demand::FirstState);
  const Term then = plus(now, steps);
  const Term kept = store_.apply(line, {&now, 1});
  lowered_.always.push_back(positive ? implication(store_, kept, formula)
                                     : implication(store_, formula, kept));
  const Term holds = store_.apply(line, {&then, 1});
  if (steps < 0) return all({at_least(now, -steps), holds});
  if (!positive) return holds;
  // That state must exist. The intended counter is the number of states that remain.
  if (!remaining_) remaining_ = counter("remaining");
  const Term runs_down =
      store_.make(Kind::Until, {becomes(remaining_, plus(remaining_, -1)), at_most(remaining_, 0)});
  return all({holds, at_least(remaining_, steps), runs_down});
}

void Counters::finish() {
  for (const auto& [variable, value] : initial_values_) {
    lowered_.initial = all({lowered_.initial, equality(store_, variable, integer(value))});
  }
}

/// It goes up by one in each step, and is intended to be 0 in that state.
Term Counters::clock(Demand state) {
  Term& time = clocks_[state];
  if (time) return time;
  time = counter("clock");
  lowered_.always.push_back(any({last_, becomes(time, plus(time, 1))}));
  if (state == Demand::FirstState) initial_values_[time] = 0;
  return time;
}

Term Counters::at_most(Term term, std::int64_t value) {
  return store_.make(Kind::LessEqual, {term, integer(value)});
}

Term Counters::at_least(Term term, std::int64_t value) {
  return store_.make(Kind::LessEqual, {integer(value), term});
}

Term Counters::becomes(Term variable, Term value) {
  return equality(store_, store_.make(Kind::Next, {variable}), value);
}

Term Counters::all(std::vector<Term> formulas) { return conjunction(store_, std::move(formulas)); }

Term Counters::any(std::vector<Term> formulas) { return disjunction(store_, std::move(formulas)); }

}  // namespace ltlrace
