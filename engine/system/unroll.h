// Stepped versions of formulas, and the witness that a model of them describes.
#pragma once

#include <cstddef>

#include "engine/logic/traverse.h"
#include "engine/smt/solver.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

class Unroller {
 public:
  /// Each node that it builds adds a unit to `effort`.
  Unroller(TermStore& store, Effort& effort) : store_(store), effort_(effort) {}

  /// `term` with each Variable taken in `state`, and each `Next(variable)` in the state after.
  /// Calls for one state in a row share their work.
  Term at(Term term, std::size_t state);

 private:
  struct Entry {
    std::size_t state = 0;
    Term stepped;
  };

  TermStore& store_;
  Effort& effort_;
  TermTable<Entry> memo_;
  std::vector<Term> children_;
};

/// Adds the functions and domains of the solver's model to a witness that has all other values.
void read_structure(const TransitionSystem& system, Solver& solver, Witness& witness);

/// The system's outputs in the first `length` states of the solver's model.
Witness read_witness(TermStore& store, const TransitionSystem& system, Solver& solver,
                     std::size_t length);

}  // namespace ltlrace
