// A depth-first search for a trace. Where there is little choice it finds one of n states in about
// 2n queries, while lemmas would have to be raised through n levels.
#pragma once

#include <memory>
#include <vector>

#include "engine/pdr/predicate_abstraction.h"

namespace ltlrace {

class DepthFirstSearch {
 public:
  DepthFirstSearch(Task& task, const PredicateAbstraction& abstraction);

  /// Whether every way has been tried. Nothing is concluded from that.
  bool exhausted() const { return trace_.empty(); }
  /// Goes one state forward or back, and returns whether the trace can end there.
  bool step();
  const std::vector<Cube>& trace() const { return trace_; }

 private:
  Task& task_;
  const PredicateAbstraction& abstraction_;
  std::unique_ptr<Solver> solver_;
  std::vector<Cube> trace_;
};

}  // namespace ltlrace
