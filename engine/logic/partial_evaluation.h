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
  PartialEvaluator(TermStore& store, TermMap values, std::function<Term(Term)> other_leaf = {})
      : store_(store), memo_(std::move(values)), other_leaf_(std::move(other_leaf)) {}

  Term operator()(Term root);
  /// How many terms it has looked at.
  std::size_t work() const { return memo_.size(); }

 private:
  struct Frame {
    Term term;
    std::size_t next = 0;  // The operand to look at.
  };

  /// The operand whose value is the frame's, if those that are known settle that.
  Term deciding_operand(const Frame& frame);
  Term combine(Term term);

  TermStore& store_;
  TermMap memo_;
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
