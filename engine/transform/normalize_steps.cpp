// One form for the many ways to write a step. Each constraint of every state is split into what it
// asks of a state that has a successor and of one that has none, where one of those is nothing. And
// a linear equation with one next value is solved for it.
#include <algorithm>

#include "engine/logic/linear.h"
#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

Term solved_for_next(TermStore& store, Term equation) {
  if (equation[0].is(Kind::Numeral)) equation = equality(store, equation[1], equation[0]);
  if (!equation.is(Kind::Equal) || !equation.has(Trait::Shift) || !equation[0].sort().is_numeric())
    return equation;
  Linear form = difference_of(equation);
  const auto shifted = [](const Linear::Addend& addend) {
    return addend.unknown.has(Trait::Shift);
  };
  if (std::ranges::count_if(form.addends, shifted) != 1) return equation;
  const auto [next, factor] = *std::ranges::find_if(form.addends, shifted);
  if (!next.is(Kind::Next) || next.sort() != equation[0].sort() ||
      (next.sort().is_int() && factor.abs() != 1))
    return equation;
  form.add(Linear::of(next), -factor);
  form.scale(-1 / factor);
  return equality(store, next, to_term(store, form, next.sort()));
}

}  // namespace

BackTranslation normalize_steps(TermStore& store, TransitionSystem& system) {
  if (system.data.empty()) return {};
  PartialEvaluator going_on(store, {{system.more, store.boolean(true)}});
  PartialEvaluator at_end(store, {{system.more, store.boolean(false)}});
  for (Term formula : std::exchange(system.always, {})) {
    if (!at_end(formula).is(Kind::True)) {
      system.always.push_back(formula);
      continue;
    }
    for (Term part : operands(going_on(formula), Kind::And))
      system.always.push_back(implication(store, system.more, part));
  }
  TermMap memo;
  map_constraints(system, [&](Term formula) {
    return transform(formula, memo, [&](Term term, std::span<const Term> children) {
      if (!std::ranges::equal(children, term.children())) term = refold(store, term, children);
      return term.is(Kind::Equal) ? solved_for_next(store, term) : term;
    });
  });
  return {};
}

}  // namespace ltlrace
