#include "engine/projection/conjunction.h"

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

}  // namespace

bool PolynomialConstraint::holds_at(const Point& point) const {
  const Number number = value.at(point);
  if (relation == Relation::Integer) return number.is_integer();
  return number.is_zero() ? relation != Relation::Positive : number.sign() > 0 && is_bound();
}

void Conjunction::require(Polynomial value, PolynomialRelation relation) {
  if (value.constant()) {
    if (!PolynomialConstraint{value, relation}.holds_at({}))
      constraints_.insert({Number(1), PolynomialRelation::Zero});
    return;
  }
  if (relation == PolynomialRelation::Integer) {
    Polynomial fractions;
    for (const auto& [monomial, factor] : value.terms())
      fractions.add(monomial, factor - factor.floor());
    if (fractions != Polynomial()) constraints_.insert({fractions, relation});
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
  if (relation == PolynomialRelation::NonNegative && constraints_.erase({opposite, relation}) > 0)
    relation = PolynomialRelation::Zero;
  constraints_.insert(
      {relation == PolynomialRelation::Zero ? std::min(value, opposite) : value, relation});
}

void Conjunction::substitute(const Polynomial::Substitution& values) {
  for (const auto& [value, relation] : std::exchange(constraints_, {}))
    require(value.with(values), relation);
}

void Conjunction::forget(Term unknown) {
  std::erase_if(constraints_, [&](const auto& own) { return own.value.contains(unknown); });
}

bool Conjunction::holds_at(const Point& point) const {
  return std::ranges::all_of(constraints_, [&](const auto& own) { return own.holds_at(point); });
}

Term Conjunction::formula(TermStore& store) const {
  std::vector<Term> parts;
  parts.reserve(size());
  for (const PolynomialConstraint& own : constraints_)
    parts.push_back(constraint_formula(store, own));
  return conjunction(store, parts);
}

std::optional<Polynomial> solution_for(Term unknown, const Polynomial& zero) {
  const Number factor = zero.linear_factor(unknown);
  if (factor.is_zero() || (unknown.sort().is_int() && !zero.over_integers())) return std::nullopt;
  return Polynomial::of(unknown) - zero * (1 / factor);
}

std::pair<Term, Term> as_fraction(TermStore& store, const Polynomial& polynomial) {
  const Number denominator =
      Number::gcd(content_of(polynomial), constant_part(polynomial)).denominator();
  return {to_term(store, (polynomial * denominator).as_linear(store), Sort::integer()),
          store.numeral(denominator, Sort::integer())};
}

}  // namespace ltlrace
