// A growing path through a control-flow graph, in a solver of its own.
#pragma once

#include "engine/control/execution.h"
#include "engine/control/reduction.h"
#include "engine/search/bounded_search.h"
#include "engine/system/unroll.h"

namespace ltlrace {

/// Its states are the locations that it visits, however many steps lie between them.
class GraphPath : public Unrolling {
 public:
  enum class Start : std::uint8_t { Entry, Anywhere };

  /// A path with no state yet. The reduction must outlive it. Each query may take `budget` units,
  /// unless that is 0.
  GraphPath(Task& task, Reduction& reduction, Start start, std::uint64_t budget = 0);

  /// Before a path from anywhere has a state: by location, what holds whenever it is there.
  void assume(std::vector<Term> invariants) { invariants_ = std::move(invariants); }

  std::size_t states() const override { return at_.size(); }
  /// Adds an edge. A shortest execution does not pass by an edge to `exit`, so this one does not.
  void extend() override;
  /// Whether it can go to `exit` from a location that it has reached since this was last asked. A
  /// path from anywhere may do so only from its last.
  Verdict can_end() override;
  /// After Sat on a path from `entry`.
  Witness witness() override { return reduction_.run_along(traversals()); }
  Solver& solver() override { return *solver_; }

 private:
  struct Choice {
    const ControlEdge* edge;
    Term taken;
  };

  /// For each location that the path may be in, when it is.
  using Locations = std::map<std::size_t, Term>;

  void begin();
  std::vector<Traversal> traversals();
  void add_edges(const Locations& sources);
  Term exits();
  Term stopped() const;

  TermStore& store_;
  Reduction& reduction_;
  const ControlGraph& graph_;
  Unroller unroller_;
  std::unique_ptr<Solver> solver_;
  bool stops_early_;
  std::vector<Term> invariants_;
  std::vector<Term> exits_;  // For each position but the last, when it goes to `exit` from there.
  std::size_t asked_ = 0;    // The first position of which `can_exit` has not been asked.
  std::vector<Locations> at_;
  std::vector<std::vector<Choice>> choices_;  // The edges to each position.
};

}  // namespace ltlrace
