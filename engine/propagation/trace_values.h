// The values of the variables in the states so far, from which a witness is made.
#pragma once

#include <functional>
#include <vector>

#include "engine/propagation/facts.h"
#include "engine/propagation/window.h"
#include "engine/smt/solver.h"

namespace ltlrace::propagation {

class TraceValues {
 public:
  TraceValues(TermStore& store, const TransitionSystem& system);

  void append(const Snapshot& state);
  /// About how much memory the states take.
  std::size_t bytes() const { return bytes_; }

  /// The word that follows these values up to `state` and ends there in `last`, with the unknowns
  /// as in the solver's model. They are used up.
  Witness finish(std::size_t state, const Snapshot& last, Solver& solver);
  /// Likewise, with the unknowns as a successful greedy search has left them.
  Witness finish(std::size_t state, const Snapshot& last, Facts& found);

 private:
  struct Symbolic {
    Term variable;
    std::size_t state;
    Linear value;
  };

  void set(Term variable, std::size_t state, Number value);
  void fill(std::size_t state, const Snapshot& last,
            const std::function<Number(const Linear&)>& value);

  TermStore& store_;
  const TransitionSystem& system_;
  Witness witness_;
  TermTable<std::vector<Value>*> columns_;  // In the witness, for the variables that it shows.
  std::vector<Symbolic> symbolic_;
  std::size_t bytes_ = 0;
};

}  // namespace ltlrace::propagation
