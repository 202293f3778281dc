// One trace, which a search lengthens and shortens move by move.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/search/task.h"
#include "engine/strategies/explore/moves.h"

namespace ltlrace::propagation {

class PartialTrace {
 public:
  PartialTrace(Task& task, const TransitionSystem& system, bool greedy);

  DistanceHeuristic heuristic(HeuristicMode mode) { return {system_, propagator_, mode}; }
  /// The moves taken. They must outlive their time on the path.
  const std::vector<const Move*>& path() const { return path_; }

  /// Some moves from the current state, the best last. None at the bound.
  std::vector<Move> moves(DistanceHeuristic& heuristic, Breadth breadth = Breadth::Greedy);
  /// Takes a move that was found in the current state. False if it leads nowhere.
  bool take(const Move& move);
  /// Goes back to the state after the first `count` moves.
  void keep(std::size_t count);
  /// A model that ends in the current state, if one is found.
  std::optional<Witness> try_to_end();

 private:
  std::optional<Witness> finish(const Obligations& last_obligations);
  std::unique_ptr<Solver> solve(const std::vector<Obligations>& residual);

  Task& task_;
  const TransitionSystem& system_;
  bool greedy_;  // An ending is tried without a solver first.
  Propagator propagator_;
  Snapshot start_;
  std::vector<const Move*> path_;
  std::vector<std::size_t> marks_;  // Of the facts before each move.
  std::uint64_t next_finish_ = 0;
  std::uint64_t next_query_ = 0;
};

}  // namespace ltlrace::propagation
