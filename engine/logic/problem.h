// A formula with its signature: what the parser gives and everything else takes.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/logic/term.h"
#include "engine/verdict.h"

namespace ltlrace {

/// One operand of the formula's outermost conjunction, brackets aside.
struct Conjunct {
  Term formula;
  std::size_t line = 0;  // Where it starts, from 1.
  std::size_t column = 0;
};

/// In `formula`, every promotion is explicit (a Real numeral, or ToReal), no temporal operator is
/// inside a quantifier, no Bound is inside a shift, and each quantifier binds symbols of its own.
/// The operands of a comparison, application or shift are terms: where their sort is Bool they are
/// truth values, symbols, applications or shifts, never comparisons or connectives.
struct Problem {
  std::unique_ptr<TermStore> store = std::make_unique<TermStore>();
  Term formula;
  /// Declared sorts and enumerations.
  std::vector<Sort> sorts;
  /// Every variable, proposition, constant, function and predicate, in order of first appearance.
  std::vector<Symbol> symbols;
  /// The sort of undeclared variables and functions.
  Sort default_sort = Sort::integer();
  /// Whether functions and predicates may change from state to state. Constants never do.
  bool flexible = false;
  std::vector<Conjunct> conjuncts;
  /// From a line `# expect: sat` or `# expect: unsat`.
  std::optional<Verdict> expected;
  /// Ready to print, each with its place.
  std::vector<std::string> warnings;
};

}  // namespace ltlrace
