// The invariants of other members of a race, proved again for each location of a graph.
#pragma once

#include <vector>

#include "engine/control/reduction.h"

namespace ltlrace {

/// The formula that the edge can be taken from within `before` to outside `after`.
Term escape(TermStore& store, const ControlEdge& edge, Term before, Term after);

class SharedAtLocations {
 public:
  /// The reduction must outlive it.
  SharedAtLocations(Task& task, const Reduction& reduction) : task_(task), reduction_(reduction) {}

  /// `known` has an invariant for each location. Adds to them what has arrived since the last call
  /// and is inductive given them, and returns whether there was any. The work is bounded, and with
  /// nothing new there is none.
  bool take(std::vector<Term>& known);

 private:
  using Candidates = std::vector<std::vector<Term>>;  // By location.

  Candidates place(const std::vector<Term>& offer, const std::vector<Term>& known) const;
  bool keep_inductive(Candidates& candidates, const std::vector<Term>& known);

  Task& task_;
  const Reduction& reduction_;
  std::size_t taken_ = 0;
};

}  // namespace ltlrace
