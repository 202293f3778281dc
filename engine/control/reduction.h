// From a transition system to the smallest control-flow graph that the options allow.
#pragma once

#include <limits>

#include "engine/control/execution.h"

namespace ltlrace {

/// How much control flow a strategy wants to have explicit.
struct ReductionLimits {
  /// What finding the locations may cost, and then following the values of other variables.
  std::uint64_t control_flow = 0;
  std::uint64_t explicit_values = 0;
  /// A graph with loops and more edges than this gives way to the one with a single location.
  std::size_t edges = std::numeric_limits<std::size_t>::max();
  /// Whether a graph with loops may have edges of several steps.
  bool blocks_in_loops = true;
};

/// Which of the reductions of graph.h and unfold.h are made.
struct ReductionOptions {
  ReductionLimits limits;
  bool control_flow = true;
  bool explicit_values = true;
  bool implied_guards = true;
  bool large_blocks = true;
  /// A certificate cannot say that a run stays somewhere for a while, and then goes on.
  bool keep_stuttering = false;
  /// Only propositions and enumerations give locations, and only if the graph stays small.
  bool coarse = false;
};

/// The formula that says what the graph knows of the states at a location.
Term describe(TermStore& store, const ControlLocation& location);

/// A system's graph, without the edges from `entry` straight to `exit`: those have been decided.
class Reduction {
 public:
  /// Throws Unsupported as `as_reachability` does. The system must outlive it.
  Reduction(Task& task, const TransitionSystem& system, const ReductionOptions& options);

  /// The verdict, if the graph is acyclic or one of those edges can be taken.
  const std::optional<Outcome>& outcome() const { return outcome_; }
  const ControlGraph& graph() const { return graph_; }
  Commands& commands() { return commands_; }
  const Reachability& problem() const { return problem_; }

  const Features& features() const { return system_.features; }

  /// The run along a path that can be executed. Throws Unsupported if it exceeds the task's bound.
  Witness run_along(const std::vector<Traversal>& path);
  /// From a proof on the graph: by location, what holds there, beside what the graph itself knows.
  /// Nothing unless stuttering was kept.
  std::optional<Proof> proof(const std::vector<Term>& invariants, std::size_t depth = 1);

 private:
  std::optional<ControlGraph> control_flow(const ControlGraph& single, std::uint64_t budget);
  std::optional<ControlGraph> coarse_control_flow(const ControlGraph& single, std::uint64_t budget);
  ControlGraph finished(ControlGraph graph, bool in_blocks);
  void compress(ControlGraph& graph, bool in_blocks);
  bool drop_loops(ControlGraph& graph);
  void decide_direct_edges();

  Task& task_;
  const TransitionSystem& system_;
  ReductionOptions options_;
  Reachability problem_;
  Commands commands_;
  std::unique_ptr<Solver> solver_;
  ControlGraph graph_;
  std::optional<Outcome> outcome_;
};

}  // namespace ltlrace
