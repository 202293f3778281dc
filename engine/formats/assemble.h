// What readers share: distinct names, conjunctions, and the tables in which they show witnesses.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// Hands out names that differ from each other, and that our own syntax can spell.
class Names {
 public:
  /// `wanted` in the form that the parser gives names, or if that is taken, `wanted_2` and so on.
  std::string claim(std::string_view wanted);

 private:
  /// For each name, the last suffix that was tried on it.
  std::unordered_map<std::string, std::size_t> suffixes_;
};

/// With `_` for each character that is no ASCII letter or digit. Never empty.
std::string word_characters(std::string_view name);

/// Of any number of operands, in their order. Nothing is folded, so shifts keep their strength.
Term conjoin(TermStore& store, std::span<const Term> formulas);
Term conjoin(TermStore& store, std::span<const Conjunct> conjuncts);
Term disjoin(TermStore& store, std::span<const Term> formulas);

/// The variable's value in a state: 0 where the witness has none.
Number value_at(const Witness& witness, Symbol variable, std::size_t state);
/// The same as text: `true`, `-1/2` or `Open`.
std::string text_at(const Witness& witness, Symbol variable, std::size_t state);
/// The rows in aligned columns, safe for a terminal. Each ends in a line break.
std::string align_columns(const std::vector<std::vector<std::string>>& rows);

}  // namespace ltlrace
