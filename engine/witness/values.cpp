// Values of each sort, and the operators on them.
#include <algorithm>
#include <numeric>

#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"
#include "engine/syntax/print.h"
#include "engine/witness/array_values.h"
#include "engine/witness/structure.h"

namespace ltlrace::witness {
namespace {

/// The defaults count only if some index is an exception in neither array.
// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
bool same_value(const Value& a, const Value& b, Sort sort, const Witness& witness) {
  if (a == b) return true;
  if (!sort.is_array()) return false;
  std::size_t listed = a.exceptions().size();
  for (const auto& [index, element] : a.exceptions()) {
    if (!same_value(element, b.at(index), sort.element(), witness)) return false;
  }
  for (const auto& [index, element] : b.exceptions()) {
    if (a.exceptions().contains(index)) continue;
    if (!same_value(a.otherwise(), element, sort.element(), witness)) return false;
    ++listed;
  }
  return listed == size_of(sort.index(), witness) ||
         same_value(a.otherwise(), b.otherwise(), sort.element(), witness);
}

}  // namespace

std::optional<std::size_t> size_of(Sort sort, const Witness& witness) {
  switch (sort.kind()) {
    case SortKind::Bool: return 2;
    case SortKind::Int:
    case SortKind::Real:
    case SortKind::Array: return std::nullopt;
    case SortKind::Bits:
      return sort.width() > 32 ? std::nullopt : std::optional(std::size_t{1} << sort.width());
    case SortKind::Enumeration: return sort.values().size();
    case SortKind::Uninterpreted:
      return witness.domains.contains(sort) ? witness.domains.at(sort) : 1;
  }
  unexpected_sort(sort);
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
bool fits(const Value& value, Sort sort, const Witness& witness) {
  switch (sort.kind()) {
    case SortKind::Int: return value.number().is_integer();
    case SortKind::Real: return true;
    case SortKind::Bits:
      return value.number().is_integer() && wrapped(value.number(), sort) == value.number();
    case SortKind::Array:
      for (const auto& [index, element] : value.exceptions()) {
        if (!fits(index, sort.index(), witness) || !fits(element, sort.element(), witness))
          return false;
      }
      return fits(value.otherwise(), sort.element(), witness);
    case SortKind::Bool:
    case SortKind::Enumeration:
    case SortKind::Uninterpreted: {
      const std::int64_t position = value.number().to_int64().value_or(-1);
      return position >= 0 && static_cast<std::size_t>(position) < size_of(sort, witness);
    }
  }
  unexpected_sort(sort);
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
Sort wholly_numbered(TermStore& store, Sort sort) {
  if (!sort.is_array()) return numbered(sort);
  return store.array(numbered(sort.index()), wholly_numbered(store, sort.element()));
}

Term literal(TermStore& store, const Value& value, Sort sort) {
  return value_term(store, value, wholly_numbered(store, sort));
}

std::optional<Value> literal_value(Term term) {
  if (term.is(Kind::True) || term.is(Kind::False)) return term.is(Kind::True);
  if (term.is(Kind::Numeral)) return term.number();
  if (term.is(Kind::Element)) return static_cast<std::int64_t>(term.index());
  return std::nullopt;
}

std::string value_text(const Value& value, Sort sort) {
  switch (sort.kind()) {
    case SortKind::Bool: return value.is_true() ? "true" : "false";
    case SortKind::Int:
    case SortKind::Real:
    case SortKind::Bits: return value.number().str();
    case SortKind::Array: return array_text(value, sort, value_text);
    case SortKind::Enumeration:
    case SortKind::Uninterpreted: return element_name(sort, value.position());
  }
  unexpected_sort(sort);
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

Value compute(Kind kind, std::span<const Value> operands) {
  const Value& first = operands.front();
  const Value& last = operands.back();
  const auto a = [&]() -> const Number& { return first.number(); };
  const auto b = [&]() -> const Number& { return last.number(); };
  const auto add = [](const Number& sum, const Value& addend) { return sum + addend.number(); };
  switch (kind) {
    case Kind::Negate: return -a();
    case Kind::Add: return std::accumulate(operands.begin() + 1, operands.end(), a(), add);
    case Kind::Subtract: return a() - b();
    case Kind::Multiply: return a() * b();
    case Kind::Divide: return b().is_zero() ? b() : a() / b();
    case Kind::IntDivide: return b().is_zero() ? b() : Number::div(a(), b());
    case Kind::Modulo: return b().is_zero() ? b() : Number::mod(a(), b());
    case Kind::ToInt: return a().floor();
    case Kind::ToReal: return first;
    case Kind::Ite: return first.is_true() ? operands[1] : last;
    case Kind::Iff:
    case Kind::Equal: return first == last;
    case Kind::Distinct: return first != last;
    case Kind::Less: return a() < b();
    case Kind::LessEqual: return a() <= b();
    case Kind::Greater: return a() > b();
    case Kind::GreaterEqual: return a() >= b();
    case Kind::Not: return !first.is_true();
    case Kind::And: return std::ranges::all_of(operands, &Value::is_true);
    case Kind::Or: return std::ranges::any_of(operands, &Value::is_true);
    case Kind::Implies: return !first.is_true() || last.is_true();
    case Kind::Select: return first.at(last);
    case Kind::Store: return first.with(operands[1], last);
    case Kind::ConstArray: return Value::array(first);
    case LTLRACE_BIT_KINDS:
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_QUANTIFIER_KINDS:
    case LTLRACE_TEMPORAL_KINDS: break;
  }
  unexpected_operator(kind);
}

Value compute(Term term, std::span<const Value> operands, const Witness& witness) {
  const Value& first = operands.front();
  const Value& last = operands.back();
  const Category what = category(term.kind());
  if (what == Category::Bits || is_bit_order(term.kind()))
    return compute_bits(term, first.number(), last.number());
  if (what == Category::Comparison && term[0].sort().is_array())
    return same_value(first, last, term[0].sort(), witness) == term.is(Kind::Equal);
  return compute(term.kind(), operands);
}

}  // namespace ltlrace::witness
