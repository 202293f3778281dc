#include "engine/acceleration/step_case.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/projection/implicant.h"
#include "engine/projection/polynomial_case.h"

namespace ltlrace {

StepCase case_taken(TermStore& store, const Reachability& problem, const TermMap& values) {
  std::vector<Term> read{problem.step};
  for (Term variable : problem.state) read.push_back(store.make(Kind::Next, {variable}));
  StepCase literals = implicant(store, std::move(read), values);
  // Like a proposition, an enumeration has no closed form but a single value.
  for (Term variable : problem.enumerations) {
    for (Term leaf : {variable, store.make(Kind::Next, {variable})}) {
      if (values.contains(leaf)) literals.push_back(equality(store, leaf, values.at(leaf)));
    }
  }
  std::ranges::sort(literals);
  return literals;
}

std::optional<TakenTransition> case_transition(TermStore& store, const Reachability& problem,
                                               const StepCase& literals, const TermMap& values) {
  PolynomialCase taken(store, problem.state, values);
  for (Term literal : literals) taken.require(literal);
  ConjunctiveTransition transition;
  for (Term variable : problem.state)
    transition.updates[variable] = taken.form(store.make(Kind::Next, {variable}));
  TransitionRow& row = transition.rows.emplace_back();
  // An output that the case does not read keeps the value that it has where the transition starts.
  for (const auto& [output, variable] : problem.outputs)
    row.values[output] = taken.has_read(variable) ? taken.form(variable) : Polynomial::of(variable);
  if (taken.failed()) return std::nullopt;
  transition.guard = taken.constraints();
  transition.parameters = taken.parameters();
  transition.eliminate_parameters();
  return TakenTransition{std::move(transition), taken.point()};
}

}  // namespace ltlrace
