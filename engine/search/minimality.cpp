#include "engine/search/minimality.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// Works out when each subformula is needed: an operand of a needed conjunction always is, and one
/// of a needed disjunction only if it is the first that is true. Requests occur only positively, so
/// dropping those that are not needed changes no needed subformula, and makes no false one true.
class NeededRequests {
 public:
  NeededRequests(TermStore& store, const TransitionSystem& system)
      : store_(store), system_(system) {}

  Term constraint() {
    std::vector<Term> roots = system_.always;
    for (Term formula : system_.always) reasons_[formula].push_back(store_.boolean(true));
    for (const Request& request : system_.requests) {
      roots.push_back(request.body);
      reasons_[request.body].push_back(request.variable);
      asks_[next(request.variable)] = 1;
    }
    const std::vector<Term> order = subterms(roots);
    for (Term term : order) {
      if (std::ranges::any_of(term.children(), [&](Term child) { return asks(child); })) {
        asks_[term] = 1;
      }
    }
    for (auto term = order.rbegin(); term != order.rend(); ++term) {
      if (asks(*term) && !term->is(Kind::Next)) pass_down(*term);
    }
    std::vector<Term> rules;
    for (const Request& request : system_.requests) {
      rules.push_back(implication(store_, next(request.variable), needed(next(request.variable))));
    }
    return conjunction(store_, rules);
  }

 private:
  void pass_down(Term parent) {
    std::vector<Term> conditions{needed(parent)};
    // Leaving a condition out only allows more. It spares the solver a negated quantifier, and
    // keeps a bound variable from getting out of its own.
    const auto is_choice = [&](Term child) {
      return parent.is(Kind::Or) && !child.has(Trait::Bound);
    };
    const auto rule_out = [&](Term child) {
      if (is_choice(child)) conditions.push_back(negation(store_, child));
    };
    for (Term child : parent.children()) {
      if (!asks(child)) rule_out(child);
    }
    for (Term child : parent.children()) {
      if (!asks(child)) continue;
      conditions = {conjunction(store_, conditions)};
      reasons_[child].push_back(is_choice(child) ? conjunction(store_, {conditions[0], child})
                                                 : conditions[0]);
      rule_out(child);
    }
  }

  Term needed(Term term) { return disjunction(store_, reasons_[term]); }
  Term next(Term variable) { return store_.make(Kind::Next, {variable}); }
  bool asks(Term term) { return asks_[term] != 0; }

  TermStore& store_;
  const TransitionSystem& system_;
  TermTable<char> asks_;  // Whether the term holds a request.
  std::unordered_map<Term, std::vector<Term>> reasons_;
};

/// A state that would meet its obligations as the last has no successor: cutting the model off
/// there would give a shorter one. This is what lets induction assume that a goal was not met
/// before.
Term ends_when_it_can(TermStore& store, Term transition, Term more) {
  TermMap memo{{more, store.boolean(false)}};
  std::vector<Term> as_last;
  for (Term obligation : operands(transition, Kind::And)) {
    const Term changed = substitute(store, obligation, memo);
    if (changed == obligation) continue;
    if (changed.has(Trait::Bound)) return store.boolean(true);  // As in NeededRequests.
    as_last.push_back(changed);
  }
  return implication(store, conjunction(store, as_last), negation(store, more));
}

/// The same rule for a state that could be the last if it made no strong request. That is the
/// stronger one, but it is True if a quantifier stands beside a request.
Term ends_if_requests_allow(TermStore& store, const TransitionSystem& system) {
  TermMap last{{system.more, store.boolean(false)}};
  std::vector<Term> obligations = system.always;
  for (const Request& request : system.requests) {
    last.emplace(store.make(Kind::Next, {request.variable}), store.boolean(!request.strong));
    const bool quantified = request.body.has(Trait::Bound);
    for (Term part : quantified ? operands(request.body, Kind::And) : std::vector{request.body}) {
      obligations.push_back(implication(store, request.variable, part));
    }
  }
  std::vector<Term> as_last;
  for (Term obligation : obligations) {
    const Term changed = substitute(store, obligation, last);
    if (changed == obligation) continue;
    if (changed.has(Trait::Bound)) return store.boolean(true);
    as_last.push_back(changed);
  }
  return implication(store, conjunction(store, as_last), negation(store, system.more));
}

}  // namespace

TransitionSystem with_minimality(TermStore& store, TransitionSystem system, Minimality rules) {
  if (rules == Minimality::None) return system;
  system.minimality = ends_if_requests_allow(store, system);
  if (rules == Minimality::EarlyEnd) return system;
  if (system.minimality.is(Kind::True))
    system.minimality = ends_when_it_can(store, transition_relation(store, system), system.more);
  system.minimality =
      conjunction(store, {NeededRequests(store, system).constraint(), system.minimality});
  return system;
}

TransitionSystem without_needless_requests(TermStore& store, TransitionSystem system) {
  if (system.requests.size() <= 2) return system;  // A single request has no alternative.
  const Term needed = NeededRequests(store, system).constraint();
  system.always.push_back(implication(store, system.more, needed));
  return system;
}

}  // namespace ltlrace
