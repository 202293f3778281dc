// Estimates how far the next state is from one in which the trace can end.
#pragma once

#include <compare>
#include <vector>

#include "engine/strategies/propagate/propagator.h"

namespace ltlrace::propagation {

/// Less is better, in the order of the fields. It only steers a search, and proves nothing.
struct Score {
  std::size_t stages = 0;  // How many eventualities must still be met, nested ones included.
  Number nearest;          // The distance to the closest goal.
  Number total;            // The sum of the distances to all goals.
  friend auto operator<=>(const Score&, const Score&) = default;
};

class Compass {
 public:
  Compass(const Tableau& tableau, Propagator& propagator);

  /// Of the next state, as far as the propagator knows it.
  Score score();
  /// The literals of the goals that the next state will have.
  std::vector<Term> targets();

 private:
  /// What would end a postponement, over the places of the next state.
  struct Goal {
    std::size_t stages = 0;
    std::vector<Term> parts;  // Children first, so the goal itself is the last.
  };

  Goal make_goal(Term formula, Term self, bool last);
  std::vector<const Goal*> pending();
  Number distance(const Goal& goal);
  Number distance(Term literal);

  const Tableau& tableau_;
  Propagator& propagator_;
  TermTable<std::size_t> stages_;         // By the variable of a strong request.
  std::unordered_map<Term, Goal> goals_;  // Likewise.
  Goal ending_;                           // What `always` asks of a last state.
  TermTable<Number> distances_;
};

}  // namespace ltlrace::propagation
