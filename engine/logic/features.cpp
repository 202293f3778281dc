#include "engine/logic/features.h"

#include <algorithm>

#include "engine/logic/bounded.h"
#include "engine/logic/traverse.h"

namespace ltlrace {
namespace {

/// A numeral, perhaps negated: all that solvers take as a coefficient in a linear logic.
const Number* numeral_value(Term term) {
  if (term.is(Kind::Negate)) term = term[0];
  return term.is(Kind::Numeral) ? &term.number() : nullptr;
}

void note_sort(Sort sort, Features& features) {
  features.integers |= sort.is_int() || sort.kind() == SortKind::Enumeration;
  features.reals |= sort.is_real();
  features.sorts |= sort.kind() == SortKind::Uninterpreted;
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
    case Kind::Bound:
      features.quantified_sorts |= term.sort().kind() == SortKind::Uninterpreted;
      break;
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
    default: break;
  }
}

}  // namespace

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
