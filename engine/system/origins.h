// What the variables that a system adds stand for. Certificates need that.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace {

/// Of a request or a history variable.
struct StepOrigin {
  /// What it asks of the current state, or remembers of the previous one.
  Term body;
  bool strong = false;
  bool past = false;
  /// Whether the body holds the variable itself.
  bool recursive = false;
  /// Formulas of the problem that say what the body says, each with whether it is to be true.
  std::vector<std::pair<Term, bool>> formulas = {};
};

struct Origins {
  std::map<Term, StepOrigin> steps;
  /// Each variable that holds another's value so many states ahead.
  std::map<Term, std::pair<Term, std::int64_t>> shifted;
  /// Each symbol that a constant array is built from, with the problem's sort and an element.
  std::map<Term, std::pair<Sort, Term>> constant_arrays;
  /// The variable that counts the states, for flexible functions.
  Term position;
  /// From a lowered formula to those of the problem that became it.
  std::multimap<Term, Term> lowered;
};

}  // namespace ltlrace
