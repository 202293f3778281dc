// Values of each sort, and the operators on them.
#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "engine/syntax/print.h"
#include "engine/witness/structure.h"

namespace ltlrace::witness {

std::optional<std::size_t> size_of(Sort sort, const Witness& witness) {
  if (sort.is_numeric()) return std::nullopt;
  if (sort.is_bool()) return 2;
  if (sort.kind() == SortKind::Enumeration) return sort.values().size();
  const auto domain = witness.domains.find(sort);
  return domain == witness.domains.end() ? 1 : domain->second;
}

Sort numbered(Sort sort) { return sort.is_bool() || sort.is_real() ? sort : Sort::integer(); }

Term literal(TermStore& store, const Number& value, Sort sort) {
  return sort.is_bool() ? store.boolean(!value.is_zero()) : store.numeral(value, numbered(sort));
}

std::optional<Number> literal_value(Term term) {
  switch (term.kind()) {
    case Kind::True: return 1;
    case Kind::False: return 0;
    case Kind::Numeral: return term.number();
    case Kind::Element: return static_cast<std::int64_t>(term.index());
    default: return std::nullopt;
  }
}

std::string value_text(const Number& value, Sort sort) {
  if (sort.is_numeric()) return value.str();
  if (sort.is_bool()) return value.is_zero() ? "false" : "true";
  return element_name(sort, static_cast<std::size_t>(value.to_int64().value()));
}

bool takes_state(const Problem& problem, Symbol function) {
  const auto is = [&](Kind division) { return function == problem.store->by_zero(division); };
  return problem.flexible && !is(Kind::Divide) && !is(Kind::IntDivide) && !is(Kind::Modulo);
}

std::vector<Sort> argument_sorts(const Problem& problem, Symbol function) {
  std::vector<Sort> sorts = function.parameters();
  if (takes_state(problem, function)) sorts.insert(sorts.begin(), Sort::integer());
  return sorts;
}

bool is_division(Kind kind) {
  return kind == Kind::Divide || kind == Kind::IntDivide || kind == Kind::Modulo;
}

Number compute(Kind kind, std::span<const Number> operands) {
  const Number& a = operands.front();
  const Number& b = operands.back();
  switch (kind) {
    case Kind::Negate: return -a;
    case Kind::Add: return std::accumulate(operands.begin() + 2, operands.end(), a + operands[1]);
    case Kind::Subtract: return a - b;
    case Kind::Multiply: return a * b;
    case Kind::Divide: return b.is_zero() ? b : a / b;
    case Kind::IntDivide: return b.is_zero() ? b : Number::div(a, b);
    case Kind::Modulo: return b.is_zero() ? b : Number::mod(a, b);
    case Kind::ToInt: return a.floor();
    case Kind::ToReal: return a;
    case Kind::Ite: return a.is_zero() ? b : operands[1];
    case Kind::Iff:
    case Kind::Equal: return a == b;
    case Kind::Distinct: return a != b;
    case Kind::Less: return a < b;
    case Kind::Implies:
    case Kind::LessEqual: return a <= b;
    case Kind::Greater: return a > b;
    case Kind::GreaterEqual: return a >= b;
    case Kind::Not: return a.is_zero();
    case Kind::And: return std::ranges::none_of(operands, &Number::is_zero);
    case Kind::Or: return !std::ranges::all_of(operands, &Number::is_zero);
    default: throw std::logic_error("the evaluator met an operator that has no value");
  }
}

}  // namespace ltlrace::witness
