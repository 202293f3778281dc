// The bounded temporal operators, such as F[2,5]. `X[n]` is `F[n,n]` and `wX[n]` is `G[n,n]`, and
// likewise for the past.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>

#include "engine/logic/term.h"

namespace ltlrace {

/// The greatest bound. The sum of a bound and a position still fits 63 bits.
inline constexpr std::int64_t max_time_bound = 1'000'000'000'000'000'000;
/// Up to this bound, encodings write an operator out in single steps. Above it they count.
inline constexpr std::int64_t max_expanded_bound = 64;

/// BoundedUntil for Until, say. Nothing for an operator that takes no bounds.
std::optional<Kind> with_bounds(Kind kind);

/// The parts of a bounded operator. Its window is the states that exist `low` to `high` steps away.
struct TimeWindow {
  std::int64_t low = 0;
  std::int64_t high = 0;
  /// Of U and S: it holds from the current state up to that of the goal, which is left out.
  Term guard;
  Term goal;
  bool past = false;
  /// Of G and H: the goal holds in every state of the window. Else it holds in some.
  bool universal = false;
};

TimeWindow window_of(Term bounded);
Term make_bounded(TermStore& store, Kind kind, std::int64_t low, std::int64_t high,
                  std::initializer_list<Term> operands);
/// The same formula with X, wX, Y or Z in place of its outermost operator: `high` of them.
Term expand_window(TermStore& store, Term bounded);

/// An operator that speaks of exactly one other state: X, wX, Y and Z, with or without a count.
struct FixedStep {
  Term operand;
  std::int64_t distance = 0;  // Negative for the past.
  bool strong = false;        // It is false if there is no such state.
};

std::optional<FixedStep> fixed_step_of(Term formula);

}  // namespace ltlrace
