#include "engine/acceleration/transition.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

using PolynomialRelation = PolynomialConstraint::Relation;

/// The positive number by which to divide for coprime integer coefficients, the constant aside.
Number content_of(const Polynomial& polynomial) {
  Number divisor;
  for (const auto& [monomial, factor] : polynomial.terms()) {
    if (!monomial.empty()) divisor = Number::gcd(divisor, factor);
  }
  return divisor;
}

Number constant_part(const Polynomial& polynomial) {
  return polynomial.terms().contains({}) ? polynomial.terms().at({}) : Number();
}

/// The polynomial, which is over integers, as an Int term divided by a number.
std::pair<Term, Term> as_fraction(TermStore& store, const Polynomial& polynomial) {
  const Number denominator =
      Number::gcd(content_of(polynomial), constant_part(polynomial)).denominator();
  return {to_term(store, (polynomial * denominator).as_linear(store), Sort::integer()),
          store.numeral(denominator, Sort::integer())};
}

Term constraint_formula(TermStore& store, const PolynomialConstraint& constraint) {
  const auto& [value, relation] = constraint;
  if (relation == PolynomialRelation::Integer) {
    const auto [numerator, denominator] = as_fraction(store, value);
    return equality(store, fold(store, Kind::Modulo, {numerator, denominator}),
                    store.numeral(0, Sort::integer()));
  }
  const std::set<Term> unknowns = value.unknowns();
  if (unknowns.size() == 1 && unknowns.begin()->sort().is_bool()) {
    const Term proposition = *unknowns.begin();
    const auto allows = [&](bool truth) {
      return store.boolean(constraint.holds_at({{proposition, truth}}));
    };
    return conjunction(store, {implication(store, proposition, allows(true)),
                               disjunction(store, {proposition, allows(false)})});
  }
  const Kind kind = relation == PolynomialRelation::Zero       ? Kind::Equal
                    : relation == PolynomialRelation::Positive ? Kind::Greater
                                                               : Kind::GreaterEqual;
  return compare_to_zero(store, value.as_linear(store), kind);
}

/// The transition with its updates among the constraints, on the Next of each variable.
ConjunctiveTransition as_constraints(TermStore& store, ConjunctiveTransition transition) {
  transition.rows.clear();
  for (const auto& [variable, update] : std::exchange(transition.updates, {})) {
    transition.require(Polynomial::of(store.make(Kind::Next, {variable})) - update,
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

bool PolynomialConstraint::holds_at(const Point& point) const {
  const Number number = value.at(point);
  if (relation == Relation::Integer) return number.is_integer();
  return number.is_zero() ? relation != Relation::Positive : number.sign() > 0 && is_bound();
}

void ConjunctiveTransition::require(Polynomial value, PolynomialRelation relation) {
  if (value.constant()) {
    if (!PolynomialConstraint{value, relation}.holds_at({}))
      guard.insert({Number(1), PolynomialRelation::Zero});
    return;
  }
  if (relation == PolynomialRelation::Integer) {
    Polynomial fractions;
    for (const auto& [monomial, factor] : value.terms())
      fractions.add(monomial, factor - factor.floor());
    if (fractions != Polynomial()) guard.insert({fractions, relation});
    return;
  }
  value = value * (1 / content_of(value));
  if (value.over_integers() && relation != PolynomialRelation::Zero) {
    const Number constant = constant_part(value);
    value.add({},
              (relation == PolynomialRelation::Positive ? constant.ceil() - 1 : constant.floor()) -
                  constant);
    relation = PolynomialRelation::NonNegative;
  }
  const Polynomial opposite = Polynomial() - value;
  if (relation == PolynomialRelation::NonNegative && guard.erase({opposite, relation}) > 0)
    relation = PolynomialRelation::Zero;
  guard.insert(
      {relation == PolynomialRelation::Zero ? std::min(value, opposite) : value, relation});
}

void ConjunctiveTransition::substitute(const Polynomial::Substitution& values) {
  for (const auto& [value, relation] : std::exchange(guard, {}))
    require(value.with(values), relation);
  for (auto& [variable, update] : updates) update = update.with(values);
  for (TransitionRow& row : rows) {
    for (auto& [output, value] : row.values) value = value.with(values);
    row.count = row.count.with(values);
  }
  std::erase_if(parameters, [&](Term parameter) { return values.contains(parameter); });
}

bool ConjunctiveTransition::solve_for(Term parameter, const Polynomial& zero) {
  const Number factor = zero.linear_factor(parameter);
  if (factor.is_zero() || (parameter.sort().is_int() && !zero.over_integers())) return false;
  const Polynomial value = Polynomial::of(parameter) - zero * (1 / factor);
  substitute({{parameter, value}});
  if (parameter.sort().is_int()) require(value, PolynomialRelation::Integer);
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

bool ConjunctiveTransition::enabled_at(const Point& point) const {
  return std::ranges::all_of(guard,
                             [&](const PolynomialConstraint& c) { return c.holds_at(point); });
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
  for (const auto& [value, relation] : second.transition.guard) whole.require(value, relation);
  whole.updates = std::move(second.transition.updates);
  std::ranges::move(second.transition.rows, std::back_inserter(whole.rows));
}

Term transition_formula(TermStore& store, const ConjunctiveTransition& transition) {
  std::vector<Term> parts;
  for (const PolynomialConstraint& constraint : as_constraints(store, transition).guard) {
    parts.push_back(constraint_formula(store, constraint));
  }
  return conjunction(store, parts);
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
