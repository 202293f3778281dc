#include "engine/analysis/minimality.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

/// Works out when each subformula is needed: an operand of a needed conjunction always is, and one
/// of a needed disjunction only if it is the first that is true. Requests occur only positively, so
/// dropping those that are not needed changes no needed subformula, and makes no false one true.
class Needs {
 public:
  Needs(TermStore& store, const Tableau& tableau) : store_(store), tableau_(tableau) {}

  Term thrift() {
    std::vector<Term> roots = tableau_.always;
    for (Term formula : tableau_.always) reasons_[formula].push_back(store_.boolean(true));
    for (const Request& request : tableau_.requests) {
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
    for (const Request& request : tableau_.requests) {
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
  const Tableau& tableau_;
  TermTable<char> asks_;  // Whether the term holds a request.
  std::unordered_map<Term, std::vector<Term>> reasons_;
};

/// A state that would meet its duties as the last has no successor: cutting the model off there
/// would give a shorter one. This is what lets induction assume that a goal was not met before.
Term ends_when_it_can(TermStore& store, const Machine& machine) {
  TermMap memo{{machine.more, store.boolean(false)}};
  std::vector<Term> as_last;
  for (Term duty : operands(machine.state, Kind::And)) {
    const Term changed = substitute(store, duty, memo);
    if (changed == duty) continue;
    if (changed.has(Trait::Bound)) return store.boolean(true);  // As in Needs.
    as_last.push_back(changed);
  }
  return implication(store, conjunction(store, as_last), negation(store, machine.more));
}

void list_latches(Machine& machine) {
  std::unordered_set<Term> carried;
  for (Term term : subterms(machine.state)) {
    if (term.is(Kind::Next)) carried.insert(term[0]);
  }
  machine.memories = machine.tableau.memories;
  for (Term memory : machine.memories) carried.erase(memory);
  for (Term variable : machine.tableau.variables) {
    if (carried.contains(variable)) machine.data.push_back(variable);
  }
}

}  // namespace

std::vector<Term> Machine::latches() const {
  std::vector<Term> all = requests;
  all.insert(all.end(), memories.begin(), memories.end());
  all.insert(all.end(), data.begin(), data.end());
  return all;
}

Machine make_machine(Problem& problem) {
  TermStore& store = *problem.store;
  Machine machine;
  machine.tableau = simplified_tableau(problem);
  const Tableau& tableau = machine.tableau;
  machine.start = tableau.requests[0].variable;
  machine.more = tableau.more;
  std::vector<Term> initial{tableau.initial, machine.start};
  std::vector<Term> duties = tableau.always;
  duties.push_back(negation(store, store.make(Kind::Next, {machine.start})));
  for (const Request& request : tableau.requests) {
    duties.push_back(implication(store, request.variable, request.body));
    if (request.variable == machine.start) continue;
    machine.requests.push_back(request.variable);
    initial.push_back(negation(store, request.variable));
    const Term made = store.make(Kind::Next, {request.variable});
    if (request.strong) duties.push_back(implication(store, made, machine.more));
  }
  // What the formula says outright of rigid symbols alone is true in every state.
  for (Term fact : operands(tableau.requests[0].body, Kind::And)) {
    if (!fact.has(Trait::Variable)) duties.push_back(fact);
  }
  machine.initial = conjunction(store, initial);
  machine.state = conjunction(store, duties);
  machine.thrift =
      conjunction(store, {Needs(store, tableau).thrift(), ends_when_it_can(store, machine)});
  machine.data_is_position = problem.flexible && !problem.formula.has(Trait::Shift);
  list_latches(machine);
  return machine;
}

std::string encode_machine(Task& task) {
  TermStore& store = task.store();
  const Machine machine = make_machine(task.problem);
  Unroller unroller(store, task.effort);
  std::vector<Term> assertions{unroller.at(machine.initial, 0)};
  Term reached = store.boolean(true);
  for (std::size_t k = 0; task.allows(k); ++k) {
    assertions.push_back(implication(store, reached, unroller.at(machine.state, k)));
    assertions.push_back(implication(store, reached, unroller.at(machine.thrift, k)));
    reached = conjunction(store, {reached, unroller.at(machine.more, k)});
  }
  assertions.push_back(negation(store, reached));
  return smtlib_script(assertions);
}

}  // namespace ltlrace
