// A step that adds a multiple of m keeps the remainder by m. Saying so lets the solver split cases
// on the step, which is often bounded, and not on the values, which are not. Where one of the
// step's equations shows that the change is such a multiple, that case needs no arithmetic at all.
#include "engine/invariants/remainders.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

bool is_always_multiple(const Linear& form, const Number& modulus) {
  const auto divides = [&](const Number& number) { return (number / modulus).is_integer(); };
  return form.over_integers() && divides(form.constant) &&
         std::ranges::all_of(form.addends, divides, &Linear::Addend::factor);
}

/// Where `zero` is zero, adding any multiple of it leaves the value of `change` as it is.
bool is_multiple_given(const Linear& change, const Linear& zero, const Number& modulus) {
  return std::ranges::any_of(zero.addends, [&](const Linear::Addend& addend) {
    const Number factor = change.factor_of(addend.unknown);
    if (factor.is_zero()) return false;
    Linear rest = change;
    rest.add(zero, -factor / addend.factor);
    return is_always_multiple(rest, modulus);
  });
}

}  // namespace

RemainderHints::RemainderHints(TermStore& store, Term step) : store_(store) {
  for (Term term : subterms(step)) {
    if (term.is(Kind::Equal) && term[0].sort().is_int() && !term.has(Trait::Bound)) {
      equations_.push_back({term, difference_of(term)});
    }
  }
}

Term RemainderHints::about(Term before, Term after) const {
  if (!before.is(Kind::Modulo) || !after.is(Kind::Modulo)) return store_.boolean(true);
  const Term modulus = before[1];
  if (!modulus.is(Kind::Numeral) || modulus.number().is_zero()) return store_.boolean(true);
  const Term change = fold(store_, Kind::Subtract, {after[0], before[0]});
  const Term rest = fold(store_, Kind::Modulo, {change, modulus});
  const Term whole = equality(store_, rest, store_.numeral(0, Sort::integer()));
  std::vector<Term> hints{implication(store_, whole, equality(store_, after, before))};
  const Linear form = linearize(change);
  for (const Equation& equation : equations_) {
    if (is_multiple_given(form, equation.form, modulus.number())) {
      hints.push_back(implication(store_, equation.atom, whole));
    }
  }
  return conjunction(store_, hints);
}

}  // namespace ltlrace
