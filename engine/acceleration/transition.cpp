#include "engine/acceleration/transition.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

using PolynomialRelation = PolynomialConstraint::Relation;

/// The transition with its updates among the constraints, on the Next of each variable.
ConjunctiveTransition as_constraints(TermStore& store, ConjunctiveTransition transition) {
  transition.rows.clear();
  for (const auto& [variable, update] : std::exchange(transition.updates, {})) {
    transition.guard.require(Polynomial::of(store.make(Kind::Next, {variable})) - update,
                             PolynomialRelation::Zero);
  }
  return transition;
}

/// The value of the parameter at which a bound on it is just met, if one reads no other parameter.
std::optional<Polynomial> tightest_value(TermStore& store, const ConjunctiveTransition& transition,
                                         Term parameter) {
  for (const auto& [value, relation] : transition.guard) {
    const Number factor = value.linear_factor(parameter);
    if (relation != PolynomialRelation::NonNegative || factor.is_zero()) continue;
    const Polynomial rest = (value - Polynomial::of(parameter) * factor) * (1 / factor.abs());
    const auto read = [&](Term other) { return rest.contains(other); };
    if (rest.constant() || std::ranges::any_of(transition.parameters, read)) continue;
    if (parameter.sort().is_real()) return rest * Number(-factor.sign());
    if (!rest.over_integers()) continue;
    const auto [numerator, denominator] = as_fraction(store, rest);
    return Polynomial::of(fold(store, Kind::IntDivide, {numerator, denominator})) *
           Number(-factor.sign());
  }
  return std::nullopt;
}

}  // namespace

void ConjunctiveTransition::substitute(const Polynomial::Substitution& values) {
  guard.substitute(values);
  for (auto& [variable, update] : updates) update = update.with(values);
  for (TransitionRow& row : rows) {
    for (auto& [output, value] : row.values) value = value.with(values);
    row.count = row.count.with(values);
  }
  std::erase_if(parameters, [&](Term parameter) { return values.contains(parameter); });
}

bool ConjunctiveTransition::solve_for(Term parameter, const Polynomial& zero) {
  const std::optional<Polynomial> value = solution_for(parameter, zero);
  if (!value) return false;
  substitute({{parameter, *value}});
  if (parameter.sort().is_int()) guard.require(*value, PolynomialRelation::Integer);
  return true;
}

void ConjunctiveTransition::eliminate_parameters() {
  for (;;) {
    // A Real first, then an Int that needs no division, and a count last.
    std::optional<std::tuple<bool, bool, bool, Term, Polynomial>> best;
    for (const auto& [value, relation] : guard) {
      if (relation != PolynomialRelation::Zero) continue;
      for (Term unknown : value.unknowns()) {
        const Number factor = value.linear_factor(unknown);
        const bool integer = unknown.sort().is_int();
        if (factor.is_zero() || (integer && !value.over_integers())) continue;
        if (std::ranges::find(parameters, unknown) == parameters.end()) continue;
        const std::tuple candidate(integer, counts.contains(unknown), factor.abs() != 1, unknown,
                                   value);
        if (!best || candidate < *best) best = candidate;
      }
    }
    if (!best) return;
    solve_for(std::get<Term>(*best), std::get<Polynomial>(*best));
  }
}

Point ConjunctiveTransition::after(const Point& point) const {
  Point next = point;
  for (const auto& [variable, update] : updates) next[variable] = update.at(point);
  return next;
}

std::size_t ConjunctiveTransition::degree() const {
  std::size_t most = 0;
  for (const PolynomialConstraint& constraint : guard)
    most = std::max(most, constraint.value.degree());
  for (const auto& [variable, update] : updates) most = std::max(most, update.degree());
  return most;
}

void append_transition(TermStore& store, TakenTransition& first, TakenTransition second) {
  ConjunctiveTransition& whole = first.transition;
  Polynomial::Substitution values = whole.updates;
  for (Term parameter : second.transition.parameters) {
    const Term renamed = store.fresh(Role::Variable, parameter.symbol().name(), parameter.sort());
    values.emplace(parameter, Polynomial::of(renamed));
    first.point.emplace(renamed, second.point.at(parameter));
    whole.parameters.push_back(renamed);
    if (second.transition.counts.contains(parameter)) whole.counts.insert(renamed);
  }
  second.transition.substitute(values);
  for (const auto& [value, relation] : second.transition.guard)
    whole.guard.require(value, relation);
  whole.updates = std::move(second.transition.updates);
  std::ranges::move(second.transition.rows, std::back_inserter(whole.rows));
}

Term transition_formula(TermStore& store, const ConjunctiveTransition& transition) {
  return as_constraints(store, transition).guard.formula(store);
}

Term covered_pairs(TermStore& store, TakenTransition taken) {
  ConjunctiveTransition relation = as_constraints(store, std::move(taken.transition));
  for (relation.eliminate_parameters(); !relation.parameters.empty();
       relation.eliminate_parameters()) {
    const Term parameter = relation.parameters.front();
    relation.substitute(
        {{parameter,
          tightest_value(store, relation, parameter).value_or(taken.point.at(parameter))}});
  }
  return transition_formula(store, relation);
}

}  // namespace ltlrace
