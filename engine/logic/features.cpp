#include "engine/logic/features.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/bounded.h"
#include "engine/logic/traverse.h"

namespace ltlrace {
namespace {

/// A numeral, perhaps negated: all that solvers take as a coefficient in a linear logic.
const Number* numeral_value(Term term) {
  if (term.is(Kind::Negate)) term = term[0];
  return term.is(Kind::Numeral) ? &term.number() : nullptr;
}

void note_sort(Sort root, Features& features) {
  std::vector<Sort> inner;
  for (Sort sort = root;; sort = inner.back(), inner.pop_back()) {
    switch (sort.kind()) {
      case SortKind::Bool: break;
      case SortKind::Int:
      case SortKind::Enumeration: features.integers = true; break;
      case SortKind::Real: features.reals = true; break;
      case SortKind::Uninterpreted: features.sorts = true; break;
      case SortKind::Bits: features.bits = true; break;
      case SortKind::Array: features.arrays = true; break;
    }
    inner.insert(inner.end(), sort.parameters().sorts.begin(), sort.parameters().sorts.end());
    if (inner.empty()) return;
  }
}

void note(Term term, Features& features) {
  // Sorts are taken from the operands, so that the numerals that are bounds can be left out.
  if (is_bounded(term.kind())) {
    if (window_of(term).high > max_expanded_bound) features.integers = features.shifts = true;
  } else {
    for (Term child : term.children()) note_sort(child.sort(), features);
  }
  features.shifts |= category(term.kind()) == Category::Shift;
  features.past |= category(term.kind()) == Category::Past;
  features.quantifiers |= category(term.kind()) == Category::Quantifier;
  switch (term.kind()) {
    case Kind::Apply: features.functions = true; break;
    case Kind::Bound: features.quantified_sorts |= term.sort().is_uninterpreted(); break;
    case Kind::Multiply:
      features.nonlinear |= !numeral_value(term[0]) && !numeral_value(term[1]);
      break;
    case Kind::Divide:
    case Kind::IntDivide:
    case Kind::Modulo:
      if (const Number* divisor = numeral_value(term[1]); !divisor || divisor->is_zero()) {
        features.nonlinear = features.functions = true;
      }
      break;
    case Kind::True:
    case Kind::False:
    case Kind::Numeral:
    case Kind::Element:
    case Kind::Variable:
    case Kind::Constant:
    case Kind::Stepped:
    case LTLRACE_SHIFT_KINDS:
    case Kind::Negate:
    case Kind::Add:
    case Kind::Subtract:
    case Kind::ToInt:
    case Kind::ToReal:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case Kind::Ite:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
}

}  // namespace

std::string_view name(Theory theory) {
  switch (theory) {
    case Theory::Integers: return "integers";
    case Theory::Reals: return "reals";
    case Theory::Nonlinear: return "nonlinear terms";
    case Theory::Functions: return "functions or predicates";
    case Theory::Sorts: return "uninterpreted sorts";
    case Theory::Quantifiers: return "quantifiers";
    case Theory::Bits: return "bit-vectors";
    case Theory::Arrays: return "arrays";
  }
  return {};
}

bool Features::uses(Theory theory) const {
  switch (theory) {
    case Theory::Integers: return integers;
    case Theory::Reals: return reals;
    case Theory::Nonlinear: return nonlinear;
    case Theory::Functions: return functions;
    case Theory::Sorts: return sorts;
    case Theory::Quantifiers: return quantifiers;
    case Theory::Bits: return bits;
    case Theory::Arrays: return arrays;
  }
  return false;
}

std::optional<Theory> Features::beyond(Theories theories) const {
  for (std::uint8_t number = 0; number < Theories::capacity; ++number) {
    const auto theory = static_cast<Theory>(number);
    if (uses(theory) && !theories.contains(theory)) return theory;
  }
  return std::nullopt;
}

void require_theories(const Features& features, Theories theories) {
  if (const auto other = features.beyond(theories))
    throw Unsupported("this strategy takes no " + std::string(name(*other)));
}

Features features_of(std::span<const Term> roots) {
  Features features;
  TermTable<char> seen;
  for (Term root : roots) {
    note_sort(root.sort(), features);
    post_order(
        root, [&](Term term) { return seen[term] != 0; },
        [&](Term term) {
          seen[term] = 1;
          note(term, features);
        });
  }
  return features;
}

}  // namespace ltlrace
