// Where moves add constants to variables, their order does not matter to the sum. So one small
// query says how often to take each, in order to hit a goal exactly.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/strategies/explore/partial_trace.h"

namespace ltlrace::propagation {

/// What a move adds to each of some variables, where that is a constant.
using Stride = std::vector<std::optional<Number>>;

/// How often to take each stride. It ignores guards, so it only steers a search.
class Itinerary {
 public:
  Itinerary(std::vector<Term> variables, std::map<Stride, std::size_t> quotas);

  std::size_t length() const { return length_; }
  /// The moves from the walk's state that keep to the itinerary, the best last. It must be asked in
  /// every state on the way there.
  std::vector<Move> moves(Walk& walk, Compass& compass);

 private:
  std::vector<Term> variables_;
  std::map<Stride, std::size_t> quotas_;  // What is left of them.
  std::vector<std::size_t*> spent_;       // For each move of the walk, its quota or null.
  std::size_t length_ = 0;
};

/// Counts the strides that a search comes across.
class Census {
 public:
  explicit Census(const Tableau& tableau);

  void note(const Move& move);
  /// A way from `first.values` to a state that meets `goal`, if there are new strides and they give
  /// one.
  std::optional<Itinerary> plan(Task& task, const Move& first, Term goal);

 private:
  std::vector<std::size_t> steady_columns() const;

  const Tableau& tableau_;
  std::vector<Term> variables_;
  std::map<Stride, std::size_t> seen_;
  std::vector<Stride> last_tried_;
};

}  // namespace ltlrace::propagation
