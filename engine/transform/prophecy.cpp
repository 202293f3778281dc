// A variable that only the goal of one eventuality reads, as in `F exists k . a[k] < 0`, becomes a
// constant: a prophecy variable, which guesses the value that it has where the goal is met. A run
// needs the goal only once, so one value is enough. What an invariant says of a[k] is then about
// one cell, and needs no quantifier. Only indices gain from that, so other variables are left.
#include <algorithm>
#include <set>

#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

std::set<Term> index_variables(Term formula) {
  std::set<Term> found;
  for (const Term term : subterms(formula)) {
    if (!term.is(Kind::Select)) continue;
    for (const Term part : subterms(term[1])) {
      if (part.is(Kind::Variable)) found.insert(part);
    }
  }
  return found;
}

/// Those of an eventuality that the formula asks for in its first state only.
std::set<Term> read_once(TermStore& store, const TransitionSystem& system, const Request& request) {
  const Term later = store.make(Kind::Next, {request.variable});
  std::vector<Term> ways = operands(request.body, Kind::Or);
  if (std::erase(ways, later) == 0) return {};
  const Term goal = disjunction(store, ways);
  std::set<Term> found = index_variables(goal);
  if (found.empty()) return {};
  TermMap without{{request.body, store.boolean(true)}};
  std::vector<Term> rest = system.always;
  rest.push_back(system.initial);
  rest.push_back(substitute(store, system.requests[0].body, without));
  for (const Request& other : std::span(system.requests).subspan(1)) {
    if (&other != &request) rest.push_back(other.body);
  }
  for (const Term term : subterms(rest)) {
    if (term == later) return {};
    found.erase(term);
  }
  for (const Term term : subterms(goal)) {
    if (term == later) return {};
    if (term.is(Kind::Next)) found.erase(term[0]);
  }
  found.erase(system.more);
  return found;
}

}  // namespace

BackTranslation prophecy(TermStore& store, TransitionSystem& system) {
  // Without quantifiers, the control-flow graph offers better predictions: see engine/arrays.
  if (!system.features.arrays || !(system.features.quantifiers || system.features.sorts)) return {};
  std::map<Term, Term> constant_of;
  for (const Request& request : std::span(system.requests).subspan(1)) {
    for (const Term variable : read_once(store, system, request)) {
      constant_of[variable] =
          store.fresh(Role::Constant, variable.symbol().name(), variable.sort());
    }
  }
  if (constant_of.empty()) return {};
  for (Symbol& output : system.outputs) {
    if (output.role() == Role::Variable && constant_of.contains(store.leaf(output)))
      output = constant_of.at(store.leaf(output)).symbol();
  }
  substitute(store, system, {constant_of.begin(), constant_of.end()});

  const auto repeat_values = [constant_of](Witness& witness) {
    for (const auto& [variable, constant] : constant_of) {
      if (const auto entry = witness.constants.extract(constant.symbol()))
        witness.set_throughout(variable.symbol(), entry.mapped());
    }
  };
  const auto for_all_guesses = [&store, constant_of](Term invariant) {
    std::vector<Term> guesses;
    guesses.reserve(constant_of.size());
    for (const auto& entry : constant_of) guesses.push_back(entry.second);
    return for_all_values(store, invariant, guesses);
  };
  return {repeat_values, for_all_guesses};
}

}  // namespace ltlrace
