// One trace, which a search lengthens and shortens move by move.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/strategies/explore/moves.h"
#include "engine/strategies/strategy.h"

namespace ltlrace::propagation {

class Walk {
 public:
  explicit Walk(Task& task);

  const Tableau& tableau() const { return tableau_; }
  Compass compass(Sight sight) { return {tableau_, propagator_, sight}; }
  /// The moves taken. They must outlive their time on the path.
  const std::vector<const Move*>& path() const { return path_; }

  /// Some moves from the current state, the best last. None at the bound.
  std::vector<Move> moves(Compass& compass, Breadth breadth = Breadth::Greedy);
  /// Takes a move that was found in the current state. False if it leads nowhere.
  bool take(const Move& move);
  /// Goes back to the state after the first `count` moves.
  void keep(std::size_t count);
  /// A model that ends in the current state, if one is found.
  std::optional<Witness> try_to_end();

 private:
  std::optional<Witness> finish(const Duties& last_duties);
  std::unique_ptr<Solver> solve(const std::vector<Duties>& residue);

  Task& task_;
  Tableau tableau_;
  Propagator propagator_;
  Snapshot start_;
  std::vector<const Move*> path_;
  std::vector<std::size_t> marks_;  // Of the facts before each move.
  std::uint64_t next_finish_ = 0;
  std::uint64_t next_query_ = 0;
};

}  // namespace ltlrace::propagation
