// The ways to get from one state to the next, with every choice made.
#pragma once

#include <vector>

#include "engine/strategies/explore/heuristic.h"

namespace ltlrace::propagation {

/// If the unknowns satisfy `posted`, the state with these `values` meets its obligations and leads
/// to the state that inherits `next`.
struct Move {
  Snapshot values;
  std::vector<Constraint> posted;
  Snapshot next;
  Score score;
};

/// Equal for equal states, and almost never otherwise.
std::uint64_t fingerprint(const Snapshot& state);

enum class Breadth : std::uint8_t {
  Greedy,  // Those met while improving the score one choice at a time.
  Wide,    // All, up to a fixed number.
};

/// Some moves that meet `obligations`, the best last. Rigid constants stay unknown, so that a later
/// state can still choose them. The propagator is left as it was.
std::vector<Move> find_moves(Propagator& propagator, DistanceHeuristic& heuristic,
                             Obligations obligations, Breadth breadth);

}  // namespace ltlrace::propagation
