// Makes the terms of an SMT-LIB script, in time that is linear in its text.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "engine/logic/traverse.h"
#include "support/source.h"

namespace ltlrace::smtlib {

/// Calls of `define-fun`, `distinct` and the splitting of clauses can make far more terms than the
/// text holds. Together they may take this many steps, and so many more for each byte of the text.
inline constexpr std::size_t free_expansion_steps = 1'000'000;
inline constexpr std::size_t expansion_steps_per_byte = 4;

/// Its terms are first-order and folded, so an equation of truth values is an Iff.
class TermBuilder {
 public:
  TermBuilder(const Source& source, TermStore& store);

  const Source& source() const { return source_; }
  TermStore& store() const { return store_; }

  /// As `fold`, but large numerals are left alone: squaring one 40 times would fill the memory.
  Term make(Kind kind, std::span<const Term> operands);
  Term make(Kind kind, std::initializer_list<Term> operands) {
    return make(kind, std::span(operands.begin(), operands.size()));
  }
  Term rebuild(Term term, std::span<const Term> operands);
  /// A term that was built over `operands` without folding, folded.
  Term folded(Term term, std::span<const Term> operands);
  /// In a problem, the operands of a function or of an array are terms and never formulas.
  Term as_term(Term term);
  /// `body` with the keys of `arguments` replaced. Its quantifiers get variables of their own.
  Term instantiate(Term body, TermMap arguments, Offset at);
  /// A variable of Z3's `declare-var`. No quantifier binds it, so `instantiate` leaves it alone.
  Term rule_variable(std::string name, Sort sort);
  /// What stands for the next value of a variable: for a proposition, an atom.
  Term next_value(Term variable);

  /// Counts steps of expansion, and fails at `at` beyond the limit.
  void spend(std::size_t steps, Offset at);

  /// Remembers where a term was last written, for messages.
  void place(Term term, Offset at) { places_[term] = at; }
  Offset place_of(Term term, Offset otherwise) const;

 private:
  const Source& source_;
  TermStore& store_;
  std::size_t steps_left_;
  std::unordered_map<Term, Offset> places_;
  std::unordered_set<Term> rule_variables_;
};

}  // namespace ltlrace::smtlib
