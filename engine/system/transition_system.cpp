#include "engine/system/transition_system.h"

#include "engine/logic/simplify.h"

namespace ltlrace {

TransitionSystem transition_system(TermStore& store, const Tableau& tableau) {
  const auto next = [&](Term variable) { return store.make(Kind::Next, {variable}); };
  const Term start = tableau.requests[0].variable;
  TransitionSystem system;
  std::vector<Term> initial{tableau.initial};
  std::vector<Term> duties = tableau.always;
  TermMap going_on{{tableau.more, store.boolean(true)}};
  TermMap ending{{tableau.more, store.boolean(false)}};
  for (const Request& request : tableau.requests) {
    system.variables.push_back(request.variable);
    initial.push_back(request.variable == start ? start : negation(store, request.variable));
    duties.push_back(implication(store, request.variable, request.body));
    ending.emplace(next(request.variable), store.boolean(!request.strong));
  }
  for (Term variable : tableau.variables) {
    system.variables.push_back(variable);
    ending.emplace(next(variable), variable);  // Any value will do past the end.
  }
  const Term state = conjunction(store, duties);
  system.initial = conjunction(store, initial);
  system.step =
      conjunction(store, {substitute(store, state, going_on), negation(store, next(start))});
  system.final = substitute(store, state, ending);
  return system;
}

}  // namespace ltlrace
