// A constraint of every state that reads previous values is said one state earlier, with next
// values: `x = wprev(x) + 1` becomes `wnext(x) = x + 1`. The first state keeps its own copy. The
// variables that only carried those values can then go.
#include <algorithm>
#include <map>
#include <set>

#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

class PastShifter {
 public:
  PastShifter(TermStore& store, TransitionSystem& system)
      : store_(store), system_(system), history_(system.history.begin(), system.history.end()) {
    // One that no constraint ever makes false remembers True.
    for (Term variable : history_) carriers_.emplace(variable, store.boolean(true));
    for (Term term : subterms(system.always)) {
      if (term.is(Kind::Next)) carriers_.erase(term[0]);
    }
    for (Term formula : system.always) note_carrier(formula);
  }

  /// Returns the constraints that it has moved.
  std::vector<Term> run() {
    std::vector<Term> moved;
    // What `wprev(wprev(x))` becomes reads `wprev(x)`, but also a next value, and stays.
    for (Term& formula : system_.always) {
      if (!reads_previous_values(formula)) continue;
      moved.push_back(formula);
      formula = implication(store_, system_.more, one_state_earlier(formula));
    }
    if (moved.empty()) return moved;
    std::vector<Term> initial = operands(system_.initial, Kind::And);
    TermMap first;
    for (Term fact : initial) {
      const Term atom = fact.is(Kind::Not) ? fact[0] : fact;
      if (atom.is(Kind::Variable)) first.emplace(atom, store_.boolean(atom == fact));
    }
    initial.push_back(PartialEvaluator(store_, first)(conjunction(store_, moved)));
    system_.initial = conjunction(store_, initial);
    while (drop_unread_carriers()) {
    }
    return moved;
  }

 private:
  Term next(Term variable) { return store_.make(Kind::Next, {variable}); }

  /// `!more | v' = x`, or for a history variable, `!more | !h' | body`.
  void note_carrier(Term formula) {
    std::vector<Term> parts = operands(formula, Kind::Or);
    if (std::erase(parts, negation(store_, system_.more)) == 0) return;
    const auto carries = [&](Term variable, Term value) {
      if (carriers_.emplace(variable, value).second) carried_by_.emplace(formula, variable);
    };
    for (const Term part : parts) {
      if (!part.is(Kind::Not) || !part[0].is(Kind::Next) || !history_.contains(part[0][0]))
        continue;
      std::erase(parts, part);
      if (const Term body = disjunction(store_, parts); is_of_one_state(body))
        carries(part[0][0], body);
      return;
    }
    if (parts.size() != 1 || !parts[0].is(Kind::Equal)) return;
    const Term same = parts[0];
    if (!same[0].is(Kind::Next) || !same[1].is(Kind::Variable) || same[0][0] == same[1]) return;
    if (std::ranges::count(system_.outputs, same[0][0].symbol()) > 0) return;
    carries(same[0][0], same[1]);
  }

  bool is_of_one_state(Term formula) const {
    return !formula.has(Trait::Shift) && !formula.has(Trait::Quantifier) &&
           std::ranges::count(subterms(formula), system_.more) == 0;
  }

  bool reads_previous_values(Term formula) const {
    if (carriers_.empty() || !is_of_one_state(formula)) return false;
    const std::vector<Term> inside = subterms(formula);
    const auto carried = [&](Term term) {
      return !term.sort().is_bool() && carriers_.contains(term);
    };
    const auto opaque = [&](Term term) {
      return !carriers_.contains(term) && history_.contains(term);
    };
    return std::ranges::any_of(inside, carried) && std::ranges::none_of(inside, opaque);
  }

  /// A history variable occurs only positively, so it may as well be true whenever it can.
  Term one_state_earlier(Term formula) {
    return PartialEvaluator(store_, {}, [&](Term variable) {
      return carriers_.contains(variable) ? carriers_.at(variable) : next(variable);
    })(formula);
  }

  /// Returns whether there were any.
  bool drop_unread_carriers() {
    const auto variable_of = [](Term fact) { return fact.is(Kind::Not) ? fact[0] : fact; };
    std::vector<Term> initial = operands(system_.initial, Kind::And);
    std::vector<Term> roots = initial;
    std::erase_if(roots, [&](Term fact) { return carriers_.contains(variable_of(fact)); });
    for (Term formula : system_.always) {
      roots.push_back(carried_by_.contains(formula) ? carriers_.at(carried_by_.at(formula))
                                                    : formula);
    }
    for (const Request& request : system_.requests) roots.push_back(request.body);
    std::map<Term, Term> unread = carriers_;
    for (Term term : subterms(roots)) unread.erase(term);
    std::erase_if(system_.always, [&](Term f) {
      return carried_by_.contains(f) && unread.contains(carried_by_.at(f));
    });
    std::erase_if(initial, [&](Term fact) { return unread.contains(variable_of(fact)); });
    system_.initial = conjunction(store_, initial);
    std::erase_if(system_.history, [&](Term variable) { return unread.contains(variable); });
    return std::erase_if(carriers_,
                         [&](const auto& entry) { return unread.contains(entry.first); }) > 0;
  }

  TermStore& store_;
  TransitionSystem& system_;
  std::set<Term> history_;
  /// Each variable to which every step gives a value of the state before, with that value.
  std::map<Term, Term> carriers_;
  TermMap carried_by_;  // From the constraint that does so to the variable.
};

}  // namespace

BackTranslation shift_past(TermStore& store, TransitionSystem& system) {
  if (system.history.empty() || system.data.empty()) return {};
  const Term moved = conjunction(store, PastShifter(store, system).run());
  if (moved.is(Kind::True)) return {};
  // The old system asks these of a state only once it is the current one.
  return {.invariant = [&store, moved](Term invariant) {
    return implication(store, moved, invariant);
  }};
}

}  // namespace ltlrace
