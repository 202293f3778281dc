// Formulas over one state of a system, as text for another process that has the same system.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/system/transition_system.h"

namespace ltlrace {

/// Symbols and sorts go by their position in the system, since their names need not differ.
class TermCodec {
 public:
  TermCodec(TermStore& store, const TransitionSystem& system);

  /// It leaves out each formula that has a quantifier, a Next, or a symbol or a sort that the
  /// system lacks. Empty if none is left.
  std::string encode(std::span<const Term> formulas) const;
  /// Of any text, it gives formulas that `encode` would take, or else none.
  std::vector<Term> decode(std::string_view text) const;

 private:
  bool can_encode(Term term) const;
  Term read_term(std::span<const std::string_view> words, std::span<const Term> earlier) const;

  TermStore& store_;
  std::vector<Symbol> symbols_;  // Both are sorted.
  std::vector<Sort> sorts_;
};

}  // namespace ltlrace
