// The invariants of other members of a race, proved again.
#pragma once

#include <cstddef>

#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

class SharedInvariants {
 public:
  /// `system` is the one that the caller's proof is about, with its minimality constraint if it has
  /// one. It must outlive this.
  SharedInvariants(Task& task, const TransitionSystem& system) : task_(task), system_(system) {}

  /// Of what has arrived since the last call, the conjuncts that are inductive given `known`. Like
  /// `known`, they then hold in every state of a minimal run but the first. They may speak of any
  /// variable of the system, and use only its theories.
  ///
  /// With nothing new, and so always outside a race, it gives True at once. Else it takes a few
  /// queries, each with a budget.
  Term take(Term known);

 private:
  bool is_usable(Term candidate) const;

  Task& task_;
  const TransitionSystem& system_;
  std::size_t taken_ = 0;
};

}  // namespace ltlrace
