// Turns the conditional terms of an atom into a case distinction between atoms.
#pragma once

#include <cstddef>
#include <unordered_map>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace {

/// Strategies see through And and Or, and take an Ite for an opaque value. So `x = if c then a else
/// b` becomes `(c & x = a) | (!c & x = b)`. A term that would have many cases keeps its Ite.
class CaseSplitter {
 public:
  CaseSplitter(TermStore& store, std::size_t most_cases) : store_(store), most_cases_(most_cases) {}

  /// An equivalent of a first-order formula whose shifts have no strength. No Ite stands in it as a
  /// formula.
  Term split(Term formula);

 private:
  /// Of the cases of one term, exactly one guard is true.
  struct Case {
    Term guard;
    Term value;
  };
  using Cases = std::vector<Case>;

  Cases cases_of(Term term);
  Cases of_choice(Term choice);
  Cases of_operator(Term term);

  TermStore& store_;
  std::size_t most_cases_;
  std::unordered_map<Term, Cases> memo_;
};

}  // namespace ltlrace
