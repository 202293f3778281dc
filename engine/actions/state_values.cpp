#include "engine/actions/state_values.h"

#include <algorithm>
#include <array>

#include "engine/logic/simplify.h"

namespace ltlrace {

bool fits_action(Term term) {
  static constexpr std::array kinds{
      Kind::Variable, Kind::Numeral, Kind::True,         Kind::False,     Kind::Element,
      Kind::And,      Kind::Or,      Kind::Not,          Kind::Implies,   Kind::Iff,
      Kind::Ite,      Kind::Equal,   Kind::Distinct,     Kind::Less,      Kind::LessEqual,
      Kind::Greater,  Kind::Add,     Kind::GreaterEqual, Kind::Subtract,  Kind::Negate,
      Kind::Multiply, Kind::Divide,  Kind::Modulo,       Kind::IntDivide, Kind::ToInt,
      Kind::ToReal};
  const Sort sort = term.sort();
  return (sort.is_bool() || sort.is_numeric() || sort.is_enumeration()) &&
         std::ranges::find(kinds, term.kind()) != kinds.end();
}

std::vector<Term> variables_of(Term term) {
  if (!term.has(Trait::Variable)) return {};
  if (term.is(Kind::Variable)) return {term};
  std::vector<Term> found = subterms(term);
  std::erase_if(found, [](Term part) { return !part.is(Kind::Variable); });
  std::sort(found.begin(), found.end());
  return found;
}

Term default_term(TermStore& store, Sort sort) { return value_term(store, {}, sort); }

Number TermEvaluator::value(Term term, const Lookup& lookup) {
  ++call_;
  post_order(
      term, [&](Term part) { return entries_[part].call == call_; },
      [&](Term part) {
        Number result = part.is(Kind::Variable) ? lookup(part) : combine(part);
        entries_[part] = {call_, std::move(result)};
      });
  return entries_[term].value;
}

Number TermEvaluator::combine(Term term) {
  if (term.is(Kind::Numeral)) return term.number();
  if (term.is(Kind::Element)) return static_cast<std::int64_t>(term.index());
  if (term.size() == 0) return term.is(Kind::True);
  if (term.is(Kind::Ite)) return entries_[term[entries_[term[0]].value.is_zero() ? 2 : 1]].value;
  Number result = entries_[term[0]].value;
  if (term.is(Kind::Not)) return result.is_zero();
  if (term.is(Kind::Negate)) return -result;
  if (term.is(Kind::ToInt)) return result.floor();
  for (const Term operand : term.children().subspan(1))
    result = compute(term, result, entries_[operand].value);
  return result;
}

Number TermEvaluator::compute(Term term, const Number& a, const Number& b) {
  if (term.is(Kind::Add)) return a + b;
  if (term.is(Kind::Subtract)) return a - b;
  if (term.is(Kind::Multiply) || term.is(Kind::And)) return a * b;
  if (term.is(Kind::Or)) return std::max(a, b);
  if (term.is(Kind::Equal) || term.is(Kind::Iff)) return a == b;
  if (term.is(Kind::Distinct)) return a != b;
  if (term.is(Kind::Less)) return a < b;
  if (term.is(Kind::LessEqual) || term.is(Kind::Implies)) return a <= b;
  if (term.is(Kind::Greater)) return a > b;
  if (term.is(Kind::GreaterEqual)) return a >= b;
  if (term.is(Kind::Divide)) return b.is_zero() ? b : a / b;
  if (term.is(Kind::IntDivide)) return b.is_zero() ? b : Number::div(a, b);
  if (term.is(Kind::Modulo)) return b.is_zero() ? b : Number::mod(a, b);
  unexpected_operator(term.kind());
}

StateValues::StateValues(const ActionSystem& system) {
  for (const auto& [variable, constant] : system.initial) set(variable, value(constant));
}

Number StateValues::value(Term term) {
  return evaluator_.value(term, [this](Term variable) { return values_[variable]; });
}

void StateValues::apply(const Action& action) {
  std::vector<Number> results;
  results.reserve(action.updates.size());
  for (const Update& update : action.updates) results.push_back(value(update.value));
  for (std::size_t i = 0; i < results.size(); ++i)
    set(action.updates[i].variable, std::move(results[i]));
}

}  // namespace ltlrace
