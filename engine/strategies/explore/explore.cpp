// Searches through single traces, steered towards the open eventualities. Where `propagate` keeps
// every choice open for the solver, this makes each on the spot, so values stay numbers and a step
// costs the same at any depth. It tries only some traces: it never proves UNSAT.
#include "engine/strategies/explore/explore.h"

#include <algorithm>

#include "engine/strategies/explore/search.h"
#include "engine/strategies/explore/step_counts.h"

namespace ltlrace {
namespace propagation {
namespace {

constexpr std::size_t first_patience = 32;
constexpr std::size_t last_patience = 32'768;

/// Three ways to search take turns, with more patience in each round.
class Explorer {
 public:
  explicit Explorer(Task& task)
      : task_(task), walk_(task), census_(walk_.tableau()), near_(walk_.compass(Sight::Near)) {}

  std::optional<Witness> run() {
    for (std::size_t patience = first_patience; patience <= last_patience; patience *= 4) {
      Finding found = depth_first(walk_, scout(near_), patience);
      if (found.witness || !found.cut_short) return std::move(found.witness);
      if (auto witness = best_first(walk_, scout(far()), patience)) return witness;
      if (auto witness = follow_itinerary()) return witness;
    }
    return std::nullopt;
  }

 private:
  Compass& far() { return far_ ? *far_ : far_.emplace(walk_.compass(Sight::Far)); }

  Scout scout(Compass& compass) {
    return [this, &compass] {
      std::vector<Move> moves = walk_.moves(compass);
      for (const Move& move : moves) census_.note(move);
      return moves;
    };
  }

  std::optional<Witness> follow_itinerary() {
    const std::vector<Move> first = walk_.moves(far());
    if (first.empty()) return std::nullopt;
    std::optional<Itinerary> itinerary =
        census_.plan(task_, first.back(), far().destination(first.back().next));
    if (!itinerary) return std::nullopt;
    const Scout keep_to_it = [&] { return itinerary->moves(walk_, far()); };
    return depth_first(walk_, keep_to_it, std::max(first_patience, itinerary->length())).witness;
  }

  Task& task_;
  Walk walk_;
  Census census_;
  Compass near_;
  std::optional<Compass> far_;
};

}  // namespace
}  // namespace propagation

Outcome run_explore(Task& task) {
  std::optional<Witness> witness = propagation::Explorer(task).run();
  return witness ? Outcome::sat(std::move(*witness))
                 : Outcome::unknown("none of the traces that were tried is a model");
}

}  // namespace ltlrace
