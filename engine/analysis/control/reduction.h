// From a transition system to the smallest control-flow graph that the options allow.
#pragma once

#include "engine/analysis/control/execution.h"

namespace ltlrace {

/// A system's graph, without the edges from `entry` straight to `exit`: those have been decided.
class Reduction {
 public:
  /// Throws Unsupported as `as_reachability` does.
  Reduction(Task& task, const TransitionSystem& system);

  /// The verdict, if the graph is acyclic or one of those edges can be taken.
  const std::optional<Outcome>& outcome() const { return outcome_; }
  const ControlGraph& graph() const { return graph_; }
  Commands& commands() { return commands_; }
  const Reachability& problem() const { return problem_; }

  /// The answer for a path that can be executed. It is UNKNOWN if the run exceeds the task's bound.
  Outcome run_along(const std::vector<Traversal>& path);

 private:
  std::optional<ControlGraph> control_flow(const ControlGraph& single);
  void compress(ControlGraph& graph, bool in_blocks);
  void decide_direct_edges();

  Task& task_;
  Features features_;
  Reachability problem_;
  Commands commands_;
  std::unique_ptr<Solver> solver_;
  ControlGraph graph_;
  std::optional<Outcome> outcome_;
};

}  // namespace ltlrace
