#include "engine/projection/polynomial_case.h"

#include <numeric>

namespace ltlrace {
namespace {

using CaseRelation = PolynomialConstraint::Relation;

constexpr std::size_t most_case_degree = 4;

}  // namespace

PolynomialCase::PolynomialCase(TermStore& store, std::span<const Term> kept, const TermMap& values)
    : store_(store), values_(values), evaluate_(store, values) {
  for (Term leaf : kept) {
    forms_.emplace(leaf, Polynomial::of(leaf));
    point_.emplace(leaf, numeric_value(values.at(leaf)));
  }
}

void PolynomialCase::require(Term literal) {
  if (literal.is(Kind::Not)) literal = literal[0];
  if (literal.size() < 2) {
    constraints_.require(form(literal) - numeric_value(values_.at(literal)), CaseRelation::Zero);
    return;
  }
  const CaseRelation relation = literal.is(Kind::Equal)  ? CaseRelation::Zero
                                : literal.is(Kind::Less) ? CaseRelation::Positive
                                                         : CaseRelation::NonNegative;
  // Each side may make parameters, whose order must not be the compiler's choice.
  const Polynomial left = form(literal[0]);
  constraints_.require(form(literal[1]) - left, relation);
}

Polynomial PolynomialCase::form(Term root) {
  const auto operands = [&](Term term) { return operands_read(term); };
  return bottom_up(root, forms_, operands, [&](Term term, const std::vector<Polynomial>& known) {
    return combine(term, known);
  });
}

std::span<const Term> PolynomialCase::operands_read(Term term) {
  if (term.is(Kind::Ite))
    return term.children().subspan(evaluate_(term[0]).is(Kind::True) ? 1 : 2, 1);
  return term.is(Kind::Next) ? std::span<const Term>() : term.children();
}

Polynomial PolynomialCase::parameter(Sort sort, const Number& value) {
  const Term fresh = store_.fresh(Role::Variable, "parameter", sort);
  parameters_.push_back(fresh);
  point_.emplace(fresh, value);
  return Polynomial::of(fresh);
}

Polynomial PolynomialCase::floor_of(const Polynomial& value) {
  Polynomial whole = parameter(Sort::integer(), value.at(point_).floor());
  constraints_.require(value - whole, CaseRelation::NonNegative);
  constraints_.require(whole + Number(1) - value, CaseRelation::Positive);
  return whole;
}

Polynomial PolynomialCase::combine(Term term, const std::vector<Polynomial>& operands) {
  if (term.is(Kind::Numeral)) return term.number();
  if (operands.empty()) {
    const Number value = numeric_value(values_.at(term));
    return term.sort().is_bool() ? value : parameter(term.sort(), value);
  }
  const Polynomial& a = operands.front();
  const Polynomial& b = operands.back();
  switch (term.kind()) {
    case Kind::Ite:
    case Kind::ToReal: return a;
    case Kind::ToInt: return floor_of(a);
    case Kind::Negate: return Polynomial() - a;
    case Kind::Add: return std::accumulate(operands.begin(), operands.end(), Polynomial());
    case Kind::Subtract: return a - b;
    case Kind::Multiply:
      failed_ |= a.degree() + b.degree() > most_case_degree;
      return failed_ ? Polynomial() : a * b;
    case Kind::Divide:
    case Kind::IntDivide:
    case Kind::Modulo: break;
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: unexpected_operator(term.kind());
  }
  const Number divisor = b.constant().value_or(0);
  failed_ |= divisor.is_zero();
  if (failed_) return {};
  if (term.is(Kind::Divide)) return a * (1 / divisor);
  const Polynomial quotient = floor_of(a * (1 / divisor.abs()));
  return term.is(Kind::Modulo) ? a - quotient * divisor.abs() : quotient * Number(divisor.sign());
}

}  // namespace ltlrace
