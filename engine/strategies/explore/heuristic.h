// Estimates how far the next state is from one in which the trace can end.
#pragma once

#include <array>
#include <vector>

#include "engine/propagation/propagator.h"

namespace ltlrace::propagation {

/// Less is better, in dictionary order. It only steers a search, and proves nothing.
using Score = std::array<Number, 3>;

enum class HeuristicMode : std::uint8_t {
  /// Fewer eventualities to meet, nested ones included; then the closest goal; then all goals.
  Near,
  /// The distances to all goals, with the goals nested in them; then more eventualities to meet,
  /// since a trace that leaves a phase cannot come back to it.
  Far,
};

class DistanceHeuristic {
 public:
  DistanceHeuristic(const TransitionSystem& system, Propagator& propagator, HeuristicMode mode);

  /// Of the next state, as far as the propagator knows it.
  Score score();
  /// The literals of the goals that the next state will have.
  std::vector<Term> targets();
  /// All the goals of a state that inherits `values`, as a formula over the occurrences
  /// `Next(variable)`.
  Term all_goals(const Snapshot& values);

 private:
  /// What would end a postponement, over the occurrences of the next state.
  struct Goal {
    std::size_t stages = 0;
    std::vector<Term> parts;  // Children first, so the goal itself is the last.
  };

  Term look_ahead(Term formula, Term self, bool last);
  std::vector<const Goal*> pending();
  Number distance(const Goal& goal);
  Number distance(Term literal);

  const TransitionSystem& system_;
  Propagator& propagator_;
  HeuristicMode mode_;
  TermTable<std::size_t> stages_;         // By the variable of a strong request.
  std::unordered_map<Term, Goal> goals_;  // Likewise.
  TermMap nested_;                        // Likewise: the goals as formulas, if the mode is far.
  Goal ending_;                           // What `always` asks of a last state.
  TermTable<Number> distances_;
};

}  // namespace ltlrace::propagation
