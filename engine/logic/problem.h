// A formula with its signature: what the parser gives and everything else takes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/logic/bounded.h"
#include "engine/logic/term.h"
#include "engine/verdict.h"

namespace ltlrace {

struct ActionSystem;

/// One operand of the formula's outermost conjunction, brackets aside.
struct Conjunct {
  Term formula;
  std::size_t line = 0;  // Where it starts, from 1.
  std::size_t column = 0;
  /// What the text calls it, if anything: the name of a requirement, or a constraint as written.
  std::string name = {};
};

/// In `formula`, every promotion is explicit (a Real numeral, or ToReal), and each quantifier binds
/// symbols of its own. The only temporal operators inside a quantifier are X, wX, Y and Z, with or
/// without a count, and no shift stands between a quantifier and its variable.
///
/// The operands of a comparison, application, shift or operator on arrays are terms: where their
/// sort is Bool they are truth values, symbols, applications, shifts, Select or Ite, never
/// comparisons or connectives. No function takes or gives an array, and no quantifier binds one.
///
/// The operands of Ite that have sort Bool are formulas. Where a formula stands, Ite is a
/// connective. Inside an atom it holds no temporal operator, and each shift in it, whether in the
/// condition or in either branch, counts for the strength of the outermost atom.
struct Problem {
  std::unique_ptr<TermStore> store = std::make_unique<TermStore>();
  Term formula;
  /// Declared sorts and enumerations.
  std::vector<Sort> sorts;
  /// Every variable, proposition, constant, function and predicate, in order of first appearance.
  std::vector<Symbol> symbols;
  /// Those of `symbols` that a reader added for its translation. Properties cannot name them, and
  /// witnesses leave them out, unless they are given in segments.
  std::set<Symbol> helpers;
  /// Names that release 0.2 gave to symbols, and that its witnesses and properties still use.
  std::map<std::string, Symbol> aliases;
  /// The sort of undeclared variables and functions.
  Sort default_sort = Sort::integer();
  /// Whether functions and predicates may change from state to state. Constants never do.
  bool flexible = false;
  /// Encodings write out bounds up to this one. It has no bearing on the meaning.
  std::int64_t most_expanded = max_expanded_bound;
  /// Likewise, they split the conditional terms of an atom into up to this many cases.
  std::size_t most_split_cases = 16;
  std::vector<Conjunct> conjuncts;
  /// From a line `# expect: sat` or `# expect: unsat`.
  std::optional<Verdict> expected;
  /// Ready to print, each with its place.
  std::vector<std::string> warnings;
  /// The guarded actions that some of the conjuncts stand for, if the reader knew them.
  std::shared_ptr<const ActionSystem> actions;
};

}  // namespace ltlrace
