// Valid lemmas that spare the solver a search when it must show that a step keeps a congruence.
#pragma once

#include <vector>

#include "engine/logic/linear.h"

namespace ltlrace {

class RemainderHints {
 public:
  /// `step` relates two states.
  RemainderHints(TermStore& store, Term step);

  /// A valid formula about `before` and `after`, which are one `t mod m` in the two states.
  Term about(Term before, Term after) const;

 private:
  struct Equation {
    Term atom;
    Linear form;
  };

  TermStore& store_;
  std::vector<Equation> equations_;
};

}  // namespace ltlrace
