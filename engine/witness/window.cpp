// The bounded operators, from their meaning. `p U[a,b] q` holds if q holds in some state of the
// window, and p in every state before the first such one. So it takes two searches: for q, and then
// for a state without p. Searches skip the states that an earlier one has passed, so that all of
// them together ask for each operand once in each state, however wide the windows are.
#include <algorithm>

#include "engine/logic/bounded.h"
#include "engine/witness/evaluator.h"

namespace ltlrace::witness {

std::size_t PassedStates::first_from(std::size_t position) const {
  const auto after = runs_.upper_bound(position);
  return after == runs_.begin() ? position : std::max(position, std::prev(after)->second);
}

void PassedStates::add(std::size_t position) {
  auto after = runs_.upper_bound(position);
  std::size_t end = position + 1;
  if (after != runs_.end() && after->first == end) {
    end = after->second;
    after = runs_.erase(after);
  }
  if (after != runs_.begin() && std::prev(after)->second == position) {
    std::prev(after)->second = end;
  } else {
    runs_.emplace_hint(after, position, end);
  }
}

/// Positions count in the operator's own direction. `G[a,b] p` is `!F[a,b] !p`. An operand that is
/// Unknown first counts as true, and if the formula holds then, as false in a second round: `held`
/// is the least value that counts as true.
void Evaluator::resume_window(Frame& frame) {
  enum Step : std::uint8_t { Start, SeeksGoal, SeeksGap };
  const TimeWindow window = window_of(frame.formula);
  const auto mirror = [&](std::size_t state) { return window.past ? length_ - 1 - state : state; };
  const auto orient = [&](Truth value) { return window.universal ? !value : value; };
  const std::size_t here = mirror(frame.state);
  const auto begin_round = [&](Truth least) {
    frame.held = least;
    frame.step = SeeksGoal;
    frame.cursor = here + static_cast<std::size_t>(window.low);
    frame.end = std::min(length_, here + static_cast<std::size_t>(window.high) + 1);
  };

  bool answered = frame.step != Start;
  if (!answered) begin_round(Truth::Unknown);
  for (;; answered = false) {
    const bool goal = frame.step == SeeksGoal;
    const bool first_round = frame.held == Truth::Unknown;
    PassedStates& passed = passed_[frame.formula][(goal ? 0U : 1U) + (first_round ? 0U : 2U)];
    const bool found = answered && (orient(result_) >= frame.held) == goal;
    if (!found) {
      if (answered) passed.add(frame.cursor);
      frame.cursor = passed.first_from(frame.cursor);
      if (frame.cursor < frame.end) {
        return ask(goal ? window.goal : window.guard, mirror(frame.cursor));
      }
    }
    if (found != goal) return finish(orient(first_round ? Truth::False : Truth::Unknown));
    if (goal && window.guard) {
      frame.step = SeeksGap;
      frame.end = std::exchange(frame.cursor, here);
    } else if (first_round && met_unknown_) {
      begin_round(Truth::True);
    } else {
      return finish(orient(Truth::True));
    }
  }
}

}  // namespace ltlrace::witness
