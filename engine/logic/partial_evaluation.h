// Simplifying a formula by what is known of some of its parts.
#pragma once

#include <functional>

#include "engine/logic/traverse.h"

namespace ltlrace {

/// Replaces terms by others, and folds. Unlike `substitute`, it never looks at an operand that
/// cannot matter, so a large case distinction costs little more than the case that applies.
class PartialEvaluator {
 public:
  /// `other_leaf`, if given, says what becomes of each variable that `values` lacks.
  PartialEvaluator(TermStore& store, const TermMap& values,
                   std::function<Term(Term)> other_leaf = {});

  Term operator()(Term root);
  /// How many terms it has looked at.
  std::size_t work() const { return size_; }

 private:
  struct Frame {
    Term term;
    std::size_t next = 0;  // The operand to look at.
  };

  /// Null if the term has not been looked at.
  Term known(Term term) const { return memo_[slot(term)].second; }
  std::size_t slot(Term term) const;
  void remember(Term term, Term value);
  /// The operand whose value is the frame's, if those that are known settle that.
  Term deciding_operand(const Frame& frame);
  Term combine(Term term);

  TermStore& store_;
  /// A hash table with open addressing. With a node for each entry, most time went to allocation.
  std::vector<std::pair<Term, Term>> memo_;
  std::size_t size_ = 0;
  TermMap negations_;
  std::function<Term(Term)> other_leaf_;
  std::vector<Term> children_;
};

/// The negation of a formula, pushed through And and Or. `memo` keeps the results.
Term pushed_negation(TermStore& store, Term formula, TermMap& memo);

/// Whether the term is a truth value or a numeral.
inline bool is_value(Term term) {
  return term.is(Kind::True) || term.is(Kind::False) || term.is(Kind::Numeral);
}

/// Of such a term: 1 for True, and 0 for False.
inline Number numeric_value(Term value) {
  return value.is(Kind::Numeral) ? value.number() : Number(value.is(Kind::True) ? 1 : 0);
}

}  // namespace ltlrace
