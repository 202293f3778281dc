// The search for a model over growing bounds: the main loop of bounded model checking.
#pragma once

#include <cstddef>
#include <optional>

#include <functional>
#include "engine/search/task.h"

namespace ltlrace {

/// An encoding of the first states of a run, in a solver.
class Unrolling {
 public:
  virtual ~Unrolling() = default;

  virtual std::size_t states() const = 0;
  /// Adds one state.
  virtual void extend() = 0;
  /// Asks for a run that ends in one of the states that were added since it was last asked.
  virtual Verdict can_end() = 0;
  /// After Sat.
  virtual Witness witness() = 0;
  /// After Unknown.
  virtual Solver& solver() = 0;

  // Either may prove that no run is left, given that the shorter ones are refuted, and say how.

  /// Before `can_end`: for the runs of `states()` states or more.
  virtual std::optional<Outcome> refute_from_here() { return std::nullopt; }
  /// After it: for the runs of more.
  virtual std::optional<Outcome> refute_longer() { return std::nullopt; }
};

struct SearchPolicy {
  /// From the number of states that have been refuted, how many to try next. It is at least one
  /// more.
  std::function<std::size_t(std::size_t)> next_bound = [](std::size_t states) { return states; };
  /// Whether to look for longer models after the solver has left a length undecided. The search can
  /// then no longer end in UNSAT.
  bool past_unknown = false;
  /// Given that no run has so many states or fewer, it may prove that there is none at all.
  std::function<std::optional<Outcome>(std::size_t)> prove = {};
};

/// Searches up to the task's bound, and for ever if there is none.
Outcome search_bounds(const Task& task, Unrolling& unrolling, const SearchPolicy& policy = {});

}  // namespace ltlrace
