#include "engine/pdr/depth_first.h"

#include "engine/logic/simplify.h"

namespace ltlrace {

DepthFirstSearch::DepthFirstSearch(Task& task, const PredicateAbstraction& abstraction)
    : task_(task),
      abstraction_(abstraction),
      solver_(abstraction.open()),
      trace_{abstraction.start()} {}

bool DepthFirstSearch::step() {
  const Term more = negation(task_.store(), abstraction_.last());
  if (!task_.allows(trace_.size()) ||
      !satisfiable(*solver_, abstraction_.assume(more, trace_.back()))) {
    trace_.pop_back();
    return false;
  }
  trace_.push_back(abstraction_.successor(*solver_));
  // A state in this cube is no better, so none is visited from now on.
  solver_->add(abstraction_.blocking_clause(trace_.back()));
  return satisfiable(*solver_, abstraction_.assume(abstraction_.last(), trace_.back()));
}

}  // namespace ltlrace
