// A past operator or a `prev` becomes a variable that remembers. A bound on an outermost operator
// becomes a comparison with the time, and a deadline for a response becomes a counter. What is left
// is a future formula, whose automaton gets a proposition for each state but the first.
#include "engine/actions/monitor.h"

#include <algorithm>

#include "engine/actions/automaton.h"
#include "engine/actions/state_values.h"
#include "engine/error.h"
#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::int64_t longest_past_window = 1000;

/// Formulas whose conjunction is this one. Nothing if it does not split.
std::vector<Term> split_conjunct(TermStore& store, Term formula) {
  std::vector<Term> parts;
  if (formula.is(Kind::And)) return operands(formula, Kind::And);
  if (formula.is(Kind::Always) && formula[0].is(Kind::And) && formula[0].has(Trait::Temporal)) {
    for (const Term part : formula[0].children()) parts.push_back(store.make(Kind::Always, {part}));
  }
  if (!formula.is(Kind::Not)) return parts;
  const Term inner = formula[0];
  if (inner.is(Kind::Not)) return {inner[0]};
  if (inner.is(Kind::Implies)) return {inner[0], negation(store, inner[1])};
  if (inner.is(Kind::Or)) {
    for (const Term part : inner.children()) parts.push_back(negation(store, part));
  }
  return parts;
}

class MonitorBuilder {
 public:
  MonitorBuilder(TermStore& store, Monitors& shared) : store_(store), shared_(shared) {}

  Monitor build(Term conjunct) {
    const Term formula = with_clock(with_deadline(without_past(expand_past_windows(conjunct))));
    add_automaton(automaton_of(store_, formula));
    return std::move(monitor_);
  }

 private:
  Term all(std::vector<Term> parts) { return conjunction(store_, std::move(parts)); }
  Term any(std::vector<Term> parts) { return disjunction(store_, std::move(parts)); }
  Term integer(std::int64_t value) { return store_.numeral(value, Sort::integer()); }

  Term declare(Term initial) {
    const Term variable = store_.fresh(Role::Variable, "monitor", initial.sort());
    monitor_.initial.push_back({variable, initial});
    return variable;
  }

  /// A variable with the value that `term` had in the previous state.
  Term remember(Term term, Term initial) {
    monitor_.stutters = false;
    monitor_.updates.push_back({declare(initial), term});
    return monitor_.updates.back().variable;
  }

  Term expand_past_windows(Term formula) {
    if (!formula.has(Trait::Bounded)) return formula;
    TermMap done;
    return transform(formula, done, [&](Term term, std::span<const Term> children) {
      term = store_.rebuild(term, children);
      if (!is_bounded(term.kind()) || !window_of(term).past) return term;
      if (window_of(term).high > longest_past_window)
        throw Unsupported("this strategy takes no past bound above 1000");
      return expand_window(store_, term);
    });
  }

  Term without_past(Term root) {
    const auto is_atom = [](Term term) {
      return !builds_formulas(term.kind()) && !term.is(Kind::Ite);
    };
    TermMap done;
    return bottom_up(
        root, done,
        [&](Term term) { return is_atom(term) ? std::span<const Term>() : term.children(); },
        [&](Term term, const std::vector<Term>& children) {
          if (is_atom(term)) return without_strength(term);
          if (category(term.kind()) == Category::Past) return past_value(term, children);
          if (is_temporal(term.kind())) return store_.rebuild(term, children);
          require_fit(term);
          return refold(store_, term, children);
        });
  }

  static void require_fit(Term term) {
    if (fits_action(term)) return;
    throw Unsupported("this strategy takes only arithmetic over variables");
  }

  Term past_value(Term term, const std::vector<Term>& in) {
    if (std::ranges::any_of(in, [](Term part) { return part.has(Trait::Temporal); }))
      throw Unsupported("this strategy takes no future operator inside a past one");
    const bool weak =
        term.is(Kind::WeakYesterday) || term.is(Kind::Historically) || term.is(Kind::Triggered);
    const Term before = remember(in.back(), store_.boolean(weak));
    if (term.is(Kind::Yesterday) || term.is(Kind::WeakYesterday)) return before;
    const Term guard = in.size() == 2 ? in[0] : store_.boolean(!weak);
    return monitor_.updates.back().value = weak ? all({in.back(), any({guard, before})})
                                                : any({in.back(), all({guard, before})});
  }

  /// Says outright what the atom means where one of its shifts leaves the word.
  Term without_strength(Term atom) {
    std::vector<Term> required;
    std::vector<Term> excuses;
    TermMap done;
    const Term inside = transform(atom, done, [&](Term term, std::span<const Term> children) {
      if (category(term.kind()) != Category::Shift) {
        require_fit(term);
        return refold(store_, term, children);
      }
      if (term[0].has(Trait::Shift))
        throw Unsupported("this strategy takes no next or prev inside another");
      const bool forward = term.is(Kind::Next) || term.is(Kind::WeakNext);
      if (!forward && !started_) started_ = remember(store_.boolean(true), store_.boolean(false));
      const Term exists = forward ? shared_.more : started_;
      if (term.is(Kind::Next) || term.is(Kind::Prev)) {
        required.push_back(exists);
      } else {
        excuses.push_back(negation(store_, exists));
      }
      return forward ? store_.make(Kind::Next, children)
                     : remember(children[0], default_term(store_, term.sort()));
    });
    if (required.empty() && excuses.empty()) return inside;
    excuses.push_back(inside);
    required.push_back(any(excuses));
    return all(required);
  }

  /// `G(trigger -> F[0,t] response)`, by the age of the oldest trigger that waits.
  Term with_deadline(Term formula) {
    if (!formula.is(Kind::Always) || !formula[0].is(Kind::Or)) return formula;
    std::vector<Term> idle = operands(formula[0], Kind::Or);
    std::erase_if(idle, [](Term part) { return part.has(Trait::Temporal); });
    std::vector<Term> later = operands(formula[0], Kind::Or);
    std::erase_if(later, [](Term part) { return !part.has(Trait::Temporal); });
    if (later.size() != 1 || !later.front().is(Kind::BoundedEventually)) return formula;
    const TimeWindow window = window_of(later.front());
    if (window.low != 0 || window.goal.has(Trait::Temporal)) return formula;
    const Term age = remember(integer(0), integer(0));
    const Term settled =
        any({window.goal, all({any(idle), fold(store_, Kind::LessEqual, {age, integer(0)})})});
    monitor_.updates.back().value =
        fold(store_, Kind::Ite, {settled, integer(0), fold(store_, Kind::Add, {age, integer(1)})});
    monitor_.slack = fold(store_, Kind::Subtract, {integer(window.high), age});
    const Term in_time = all({fold(store_, Kind::Less, {age, integer(window.high)}),
                              store_.make(Kind::Tomorrow, {store_.boolean(true)})});
    return store_.make(Kind::Always, {any({settled, in_time})});
  }

  Term with_clock(Term formula) {
    const bool negated = formula.is(Kind::Not);
    const Term bounded = negated ? formula[0] : formula;
    if (!is_bounded(bounded.kind())) return formula;
    const TimeWindow window = window_of(bounded);
    shared_.horizon = std::max(shared_.horizon, window.high);
    const bool deadline = window.low == 0 && !window.guard && window.universal == negated &&
                          !window.goal.has(Trait::Temporal);
    shared_.only_deadlines = shared_.only_deadlines && deadline;
    if (deadline)
      monitor_.slack = fold(store_, Kind::Subtract, {integer(window.high), shared_.time});
    const Term open = fold(store_, Kind::Less, {shared_.time, integer(window.high)});
    const Term begun = window.low == 0
                           ? store_.boolean(true)
                           : fold(store_, Kind::LessEqual, {integer(window.low), shared_.time});
    const Term goal = window.universal ? negation(store_, window.goal) : window.goal;
    const Term until = store_.make(
        Kind::Until, {window.guard ? all({window.guard, open}) : open, all({begun, goal})});
    return window.universal != negated ? negation(store_, until) : until;
  }

  void add_automaton(const Automaton& automaton) {
    const std::size_t count = automaton.states.size();
    std::vector<Term> in_state(count);
    std::vector<Term> elsewhere;
    for (std::size_t i = 1; i < count; ++i) {
      in_state[i] = declare(store_.boolean(false));
      elsewhere.push_back(negation(store_, in_state[i]));
    }
    in_state[0] = all(elsewhere);
    std::vector<std::vector<Term>> arrivals(count);
    for (std::size_t i = 0; i < count; ++i) {
      for (const auto& [guard, target] : automaton.states[i].transitions)
        arrivals[target].push_back(all({in_state[i], guard}));
    }
    for (std::size_t i = 1; i < count; ++i)
      monitor_.updates.push_back({in_state[i], any(arrivals[i])});
    // As implications, which vanish for the states that ask nothing.
    const auto in_each_state = [&](Term Automaton::State::*member) {
      std::vector<Term> parts;
      for (std::size_t i = 0; i < count; ++i)
        parts.push_back(implication(store_, in_state[i], automaton.states[i].*member));
      return all(parts);
    };
    monitor_.can_leave = in_each_state(&Automaton::State::can_leave);
    monitor_.can_end = in_each_state(&Automaton::State::can_end);
    monitor_.alive = in_each_state(&Automaton::State::alive);
    monitor_.stutters = monitor_.stutters && automaton.stutters;
  }

  TermStore& store_;
  Monitors& shared_;
  Monitor monitor_;
  Term started_;
};

}  // namespace

Monitors monitors_of(TermStore& store, std::vector<Term> formulas) {
  Monitors result{{},
                  store.fresh(Role::Variable, "more", Sort::boolean()),
                  store.fresh(Role::Variable, "time", Sort::integer())};
  std::unordered_set<Term> seen;
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    if (!seen.insert(formulas[i]).second) continue;
    const std::vector<Term> parts = split_conjunct(store, formulas[i]);
    if (parts.empty()) result.monitors.push_back(MonitorBuilder(store, result).build(formulas[i]));
    formulas.insert(formulas.end(), parts.begin(), parts.end());
  }
  return result;
}

}  // namespace ltlrace
