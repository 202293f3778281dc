// A growing path through a control-flow graph, in a solver of its own.
#pragma once

#include "engine/control/execution.h"
#include "engine/system/unroll.h"

namespace ltlrace {

class GraphPath {
 public:
  enum class Start : std::uint8_t { Entry, Anywhere };

  /// The graph, which must outlive the path, has no edge from `entry` to `exit`.
  GraphPath(Task& task, const ControlGraph& graph, Start start, std::unique_ptr<Solver> solver);

  /// How many locations it visits.
  std::size_t length() const { return at_.size(); }
  /// Whether it can go to `exit` from a location that it has reached since this was last asked. A
  /// path from anywhere may do so only from its last.
  Verdict can_exit();
  /// Adds an edge. A shortest execution does not pass by an edge to `exit`, so this one does not.
  void extend();
  /// After Sat from `can_exit` on a path from `entry`.
  std::vector<Traversal> traversals();
  Solver& solver() { return *solver_; }

 private:
  struct Choice {
    const ControlEdge* edge;
    Term taken;
  };

  /// For each location that the path may be in, when it is.
  using Locations = std::map<std::size_t, Term>;

  void add_edges(const Locations& sources);
  Term exits();
  Term stopped() const;

  TermStore& store_;
  const ControlGraph& graph_;
  Unroller unroller_;
  std::unique_ptr<Solver> solver_;
  bool stops_early_;
  std::vector<Term> exits_;  // For each position but the last, when it goes to `exit` from there.
  std::size_t asked_ = 0;    // The first position of which `can_exit` has not been asked.
  std::vector<Locations> at_;
  std::vector<std::vector<Choice>> choices_;  // The edges to each position.
};

}  // namespace ltlrace
