// The tableau as one constraint on a state and its successor: what the provers reason about.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/strategies/strategy.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// The problem has a model of n states if and only if there are n states of which the first
/// satisfies `initial`, each satisfies `state`, and all but the last satisfy `more`. A state hands
/// nothing to the next but `requests`, `memories` and `data`.
struct Machine {
  Tableau tableau;
  /// The request for the formula itself: true in the first state, and in no other.
  Term start;
  Term more;
  Term initial;
  Term state;
  /// Says that no request is made without need, and that a state that could be the last is. If
  /// there is a model, then a shortest one is thrifty: it satisfies this in every state.
  Term thrift;
  /// All but `start`. Fewer of them never make a state harder to satisfy.
  std::vector<Term> requests;
  /// More of them never make a state harder to satisfy.
  std::vector<Term> memories;
  /// The other variables whose next value is constrained.
  std::vector<Term> data;
  /// Whether `data` is only the position that flexible functions read, and no atom looks at two
  /// states. Then states can be cut out of a model whatever their positions.
  bool data_is_position = false;

  std::vector<Term> latches() const;
};

Machine make_machine(Problem& problem);

/// The SMT-LIB script that is satisfiable if and only if the machine has a run within the bound.
std::string encode_machine(Task& task);

}  // namespace ltlrace
