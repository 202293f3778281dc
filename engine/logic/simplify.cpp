#include "engine/logic/simplify.h"

#include <algorithm>

#include "engine/logic/bits.h"

namespace ltlrace {
namespace {

bool is_truth_value(Term term) { return term.is(Kind::True) || term.is(Kind::False); }
bool is_numeral(Term term) { return term.is(Kind::Numeral); }
bool is_numeral_of(Term term, const Number& value) {
  return is_numeral(term) && term.number() == value;
}

Term junction(TermStore& store, Kind kind, std::vector<Term> formulas) {
  const Term neutral = store.boolean(kind == Kind::And);
  const Term absorbing = store.boolean(kind != Kind::And);
  std::erase(formulas, neutral);
  std::sort(formulas.begin(), formulas.end());
  formulas.erase(std::unique(formulas.begin(), formulas.end()), formulas.end());
  for (Term formula : formulas) {
    if (formula == absorbing) return absorbing;
    if (formula.is(Kind::Not) && std::binary_search(formulas.begin(), formulas.end(), formula[0])) {
      return absorbing;
    }
  }
  if (formulas.size() < 2) return formulas.empty() ? neutral : formulas[0];
  return store.make(kind, formulas);
}

Term order(TermStore& store, Kind kind, Term a, Term b) {
  if (a == b) return store.boolean(kind == Kind::LessEqual);
  // Distinct numerals have distinct values, so the strict test serves both kinds.
  if (is_numeral(a) && is_numeral(b)) return store.boolean(a.number() < b.number());
  return store.make(kind, {a, b});
}

Term sum(TermStore& store, std::span<const Term> addends) {
  Number constant;
  std::vector<Term> rest;
  for (Term addend : addends) {
    if (is_numeral(addend)) {
      constant += addend.number();
    } else {
      rest.push_back(addend);
    }
  }
  if (rest.empty() || !constant.is_zero()) {
    rest.push_back(store.numeral(constant, addends[0].sort()));
  }
  return rest.size() == 1 ? rest[0] : store.make(Kind::Add, rest);
}

Term product(TermStore& store, Term a, Term b) {
  if (is_numeral(b)) std::swap(a, b);
  if (is_numeral(b)) return store.numeral(a.number() * b.number(), a.sort());
  if (is_numeral_of(a, 0)) return a;
  return is_numeral_of(a, 1) ? b : store.make(Kind::Multiply, {a, b});
}

Term quotient(TermStore& store, Kind kind, Term a, Term b) {
  if (!is_numeral(b) || b.number().is_zero()) return store.make(kind, {a, b});
  if (kind == Kind::Divide) return product(store, store.numeral(1 / b.number(), b.sort()), a);
  if (a.is(Kind::Multiply) && a[0] == b)
    return kind == Kind::IntDivide ? a[1] : store.numeral(0, a.sort());
  if (!is_numeral(a)) return store.make(kind, {a, b});
  const auto operation = kind == Kind::IntDivide ? Number::div : Number::mod;
  return store.numeral(operation(a.number(), b.number()), a.sort());
}

Term unary(TermStore& store, Kind kind, Term a) {
  if (!is_numeral(a)) return store.make(kind, {a});
  if (kind == Kind::ToInt) return store.numeral(a.number().floor(), Sort::integer());
  if (kind == Kind::ToReal) return store.numeral(a.number(), Sort::real());
  return store.numeral(-a.number(), a.sort());
}

Term difference(TermStore& store, Term a, Term b) {
  if (a == b) return store.numeral(0, a.sort());
  if (is_numeral(a) && is_numeral(b)) return store.numeral(a.number() - b.number(), a.sort());
  return is_numeral_of(b, 0) ? a : store.make(Kind::Subtract, {a, b});
}

Term folded_bits(TermStore& store, Term term) {
  const Term a = term.children().front();
  const Term b = term.children().back();
  if (is_numeral(a) && is_numeral(b))
    return value_term(store, compute_bits(term, a.number(), b.number()), term.sort());
  if (is_bit_order(term.kind()) && a == b)
    return store.boolean(term.is(Kind::BvUle) || term.is(Kind::BvSle));
  if ((term.is(Kind::BvAdd) || term.is(Kind::BvSub)) && is_numeral_of(b, 0)) return a;
  if (term.is(Kind::BvAdd) && is_numeral_of(a, 0)) return b;
  return info(term.kind()).indexed && term.sort() == a.sort() ? a : term;
}

/// Reads past the writes to other indices, as far as these are plainly others.
Term folded_read(TermStore& store, Term array, Term index) {
  for (; array.is(Kind::Store); array = array[0]) {
    if (array[1] == index) return array[2];
    if (!is_numeral(index) || !is_numeral(array[1])) break;
  }
  return array.is(Kind::ConstArray) ? array[0] : store.make(Kind::Select, {array, index});
}

}  // namespace

Term negation(TermStore& store, Term formula) {
  if (is_truth_value(formula)) return store.boolean(formula.is(Kind::False));
  return formula.is(Kind::Not) ? formula[0] : store.make(Kind::Not, {formula});
}

Term conjunction(TermStore& store, std::vector<Term> formulas) {
  return junction(store, Kind::And, std::move(formulas));
}

Term disjunction(TermStore& store, std::vector<Term> formulas) {
  return junction(store, Kind::Or, std::move(formulas));
}

Term implication(TermStore& store, Term premise, Term conclusion) {
  return disjunction(store, {negation(store, premise), conclusion});
}

Term equality(TermStore& store, Term a, Term b) {
  if (a == b) return store.boolean(true);
  if (is_truth_value(a)) return a.is(Kind::True) ? b : negation(store, b);
  if (is_truth_value(b)) return b.is(Kind::True) ? a : negation(store, a);
  if (a.kind() == b.kind() && (is_numeral(a) || a.is(Kind::Element))) return store.boolean(false);
  return store.make(a.sort().is_bool() ? Kind::Iff : Kind::Equal, {a, b});
}

Term fold(TermStore& store, Kind kind, std::span<const Term> children) {
  const Term a = children.front();
  const Term b = children.back();
  switch (kind) {
    case Kind::Not: return negation(store, a);
    case Kind::And:
    case Kind::Or: return junction(store, kind, {children.begin(), children.end()});
    case Kind::Implies: return implication(store, a, b);
    case Kind::Iff:
    case Kind::Equal: return equality(store, a, b);
    case Kind::Distinct: return negation(store, equality(store, a, b));
    case Kind::Less:
    case Kind::LessEqual: return order(store, kind, a, b);
    case Kind::Greater: return order(store, Kind::Less, b, a);
    case Kind::GreaterEqual: return order(store, Kind::LessEqual, b, a);
    case Kind::Add: return sum(store, children);
    case Kind::Subtract: return difference(store, a, b);
    case Kind::Multiply: return product(store, a, b);
    case Kind::Divide:
    case Kind::IntDivide:
    case Kind::Modulo: return quotient(store, kind, a, b);
    case Kind::Negate:
    case Kind::ToInt:
    case Kind::ToReal: return unary(store, kind, a);
    case LTLRACE_BIT_KINDS: return folded_bits(store, store.make(kind, children));
    case Kind::Select: return folded_read(store, a, b);
    case Kind::Store:  // The later of two writes to one index is all that counts.
      return store.make(kind, {a.is(kind) && a[1] == children[1] ? a[0] : a, children[1], b});
    case Kind::Ite:
      if (a.is(Kind::True) || children[1] == b) return children[1];
      return a.is(Kind::False) ? b : store.make(kind, children);
    case Kind::Exists:
    case Kind::Forall:  // No sort is empty.
      return b.has(Trait::Bound) ? store.make(kind, children) : b;
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case Kind::ConstArray:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_TEMPORAL_KINDS: break;
  }
  return store.make(kind, children);
}

Term refold(TermStore& store, Term term, std::span<const Term> children) {
  if (children.empty() || term.is(Kind::Apply) || term.is(Kind::ConstArray))
    return store.rebuild(term, children);
  if (info(term.kind()).indexed) return folded_bits(store, store.rebuild(term, children));
  return fold(store, term.kind(), children);
}

Term substitute(TermStore& store, Term root, TermMap& memo) {
  return transform(root, memo, [&](Term term, std::span<const Term> children) {
    return std::ranges::equal(children, term.children()) ? term : refold(store, term, children);
  });
}

Term for_all_values(TermStore& store, Term formula, std::span<const Term> leaves) {
  const std::vector<Term> inside = subterms(formula);
  TermMap bound;
  std::vector<Term> parts;
  for (const Term leaf : leaves) {
    if (std::ranges::count(inside, leaf) > 0)
      bound[leaf] = parts.emplace_back(store.fresh(Role::Bound, leaf.symbol().name(), leaf.sort()));
  }
  if (parts.empty()) return formula;
  parts.push_back(substitute(store, formula, bound));
  return fold(store, Kind::Forall, parts);
}

std::vector<Term> operands(Term formula, Kind kind) {
  const Kind neutral = kind == Kind::And ? Kind::True : Kind::False;
  std::vector<Term> found;
  std::unordered_set<Term> seen;
  std::vector<Term> stack{formula};
  while (!stack.empty()) {
    const Term term = stack.back();
    stack.pop_back();
    if (term.is(neutral) || !seen.insert(term).second) continue;
    if (term.is(kind)) {
      stack.insert(stack.end(), term.children().rbegin(), term.children().rend());
    } else {
      found.push_back(term);
    }
  }
  return found;
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
Term value_term(TermStore& store, const Value& value, Sort sort) {
  switch (sort.kind()) {
    case SortKind::Bool: return store.boolean(value.is_true());
    case SortKind::Int:
    case SortKind::Real:
    case SortKind::Bits: return store.numeral(value.number(), sort);
    case SortKind::Array: {
      Term table = store.indexed(Kind::ConstArray, sort,
                                 value_term(store, value.otherwise(), sort.element()));
      for (const auto& [index, element] : value.exceptions()) {
        table = store.make(Kind::Store, {table, value_term(store, index, sort.index()),
                                         value_term(store, element, sort.element())});
      }
      return table;
    }
    case SortKind::Uninterpreted:
    case SortKind::Enumeration: return store.element(sort, value.position());
  }
  unexpected_sort(sort);
}

}  // namespace ltlrace
