#include "engine/analysis/pdr/depth_first.h"

#include "engine/logic/simplify.h"

namespace ltlrace {

Dive::Dive(Task& task, const BurdenSpace& space)
    : task_(task), space_(space), solver_(space.open()), trace_{space.start()} {}

bool Dive::step() {
  const Term more = negation(task_.store(), space_.last());
  if (!task_.allows(trace_.size()) || !satisfiable(*solver_, space_.assume(more, trace_.back()))) {
    trace_.pop_back();
    return false;
  }
  trace_.push_back(space_.successor(*solver_));
  // A state with all these burdens is no better, so none is visited from now on.
  solver_->add(space_.escapes(trace_.back()));
  return satisfiable(*solver_, space_.assume(space_.last(), trace_.back()));
}

}  // namespace ltlrace
