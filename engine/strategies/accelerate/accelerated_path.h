// A growing path on which each move is a step of the problem, or a whole loop.
#pragma once

#include "engine/acceleration/transition.h"
#include "engine/search/task.h"
#include "engine/system/reachability.h"
#include "engine/system/unroll.h"

namespace ltlrace {

struct LearnedLoop {
  ConjunctiveTransition transition;
  /// As `transition_formula` and `covered_pairs` give them.
  Term formula;
  Term covers;
};

/// No two states of a path that lie `moves` apart satisfy `pairs`, a formula with Next.
struct Shortcut {
  Term pairs;
  std::size_t moves = 0;
};

class AcceleratedPath {
 public:
  /// The problem and the loops must outlive the path, unchanged.
  AcceleratedPath(Task& task, const Reachability& problem, const std::vector<LearnedLoop>& loops,
                  std::vector<Shortcut> excluded, std::unique_ptr<Solver> solver);

  std::size_t moves() const { return moves_; }
  const std::vector<Shortcut>& excluded() const { return excluded_; }
  Solver& solver() { return *solver_; }

  /// Whether a run can end after these moves.
  Verdict can_end();
  /// Adds a move.
  void extend();
  void exclude(const Shortcut& shortcut);

  // These read the solver's model.

  /// Of a variable, or its Next, before this move.
  Number value(Term leaf, std::size_t move);
  /// The position among the loops of the one that the move takes. Nothing for a step.
  std::optional<std::size_t> loop_taken(std::size_t move);
  /// After Sat from `can_end`. Throws Unsupported if it has too many states to count.
  Witness witness();

 private:
  void exclude_from(const Shortcut& shortcut, std::size_t first);

  TermStore& store_;
  const Reachability& problem_;
  const std::vector<LearnedLoop>& loops_;
  std::vector<Shortcut> excluded_;
  std::unique_ptr<Solver> solver_;
  Unroller unroller_;
  std::size_t moves_ = 0;
};

}  // namespace ltlrace
