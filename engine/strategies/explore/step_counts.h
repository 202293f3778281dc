// Where moves add constants to variables, their order does not matter to the sum. So one small
// query says how often to take each, in order to hit a goal exactly.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/strategies/explore/partial_trace.h"

namespace ltlrace::propagation {

/// What a move adds to each of some variables, where that is a constant.
using Effect = std::vector<std::optional<Number>>;

/// How often to take each effect: a Parikh vector. It ignores guards, so it only steers a search.
class StepCounts {
 public:
  StepCounts(std::vector<Term> variables, std::map<Effect, std::size_t> budgets);

  std::size_t length() const { return length_; }
  /// The moves from the trace's state that keep to the counts, the best last. It must be asked in
  /// every state on the way there.
  std::vector<Move> moves(PartialTrace& trace, DistanceHeuristic& heuristic);

 private:
  std::vector<Term> variables_;
  std::map<Effect, std::size_t> budgets_;  // What is left of them.
  std::vector<std::size_t*> spent_;        // For each move of the trace, its budget or null.
  std::size_t length_ = 0;
};

/// Counts the effects that a search comes across.
class EffectTally {
 public:
  explicit EffectTally(const TransitionSystem& system);

  void note(const Move& move);
  /// A way from `first.values` to a state that meets `goal`, if there are new effects and they give
  /// one.
  std::optional<StepCounts> plan(Task& task, const Move& first, Term goal);

 private:
  std::vector<std::size_t> steady_columns() const;

  const TransitionSystem& system_;
  std::vector<Term> variables_;
  std::map<Effect, std::size_t> seen_;
  std::vector<Effect> last_tried_;
};

}  // namespace ltlrace::propagation
