// Searches through single traces, steered towards the open eventualities. Where `propagate` keeps
// every choice open for the solver, this makes each on the spot, so values stay numbers and a step
// costs the same at any depth. It tries only some traces: it never proves UNSAT.
#include <algorithm>

#include "engine/acceleration/simulation.h"
#include "engine/strategies/explore/search.h"
#include "engine/strategies/explore/step_counts.h"
#include "engine/strategies/options.h"

namespace ltlrace {
namespace propagation {
namespace {

constexpr std::size_t first_plateau_limit = 32;
constexpr std::size_t last_plateau_limit = 32'768;

/// Three ways to search take turns, with a higher plateau limit in each round.
class Explorer {
 public:
  Explorer(Task& task, const TransitionSystem& system, const Options& options)
      : task_(task),
        options_(options),
        trace_(task, system, options.on("greedy")),
        tally_(system),
        near_(trace_.heuristic(HeuristicMode::Near)) {}

  std::optional<Witness> run() {
    for (std::size_t plateau_limit = first_plateau_limit; plateau_limit <= last_plateau_limit;
         plateau_limit *= 4) {
      if (options_.on("depth-first")) {
        SearchResult found = depth_first(trace_, source(near_), plateau_limit);
        if (found.witness || !found.cut_short) return std::move(found.witness);
      } else if (auto witness = trace_.try_to_end()) {
        return witness;
      }
      if (options_.on("best-first")) {
        if (auto witness = best_first(trace_, source(far()), plateau_limit)) return witness;
      }
      if (options_.on("step-counts")) {
        if (auto witness = follow_step_counts()) return witness;
      }
    }
    return std::nullopt;
  }

 private:
  DistanceHeuristic& far() {
    return far_ ? *far_ : far_.emplace(trace_.heuristic(HeuristicMode::Far));
  }

  MoveSource source(DistanceHeuristic& heuristic) {
    return [this, &heuristic] {
      std::vector<Move> moves = trace_.moves(heuristic);
      for (const Move& move : moves) tally_.note(move);
      return moves;
    };
  }

  std::optional<Witness> follow_step_counts() {
    const std::vector<Move> first = trace_.moves(far());
    if (first.empty()) return std::nullopt;
    std::optional<StepCounts> counts =
        tally_.plan(task_, first.back(), far().all_goals(first.back().next));
    if (!counts) return std::nullopt;
    const MoveSource within_counts = [&] { return counts->moves(trace_, far()); };
    return depth_first(trace_, within_counts, std::max(first_plateau_limit, counts->length()))
        .witness;
  }

  Task& task_;
  const Options& options_;
  PartialTrace trace_;
  EffectTally tally_;
  DistanceHeuristic near_;
  std::optional<DistanceHeuristic> far_;
};

}  // namespace
}  // namespace propagation

Outcome run_explore(Task& task, const TransitionSystem& system, const Options& options) {
  std::optional<Witness> witness;
  if (options.on("fast-forward")) witness = fast_forward(task, system);
  if (!witness) witness = propagation::Explorer(task, system, options).run();
  return witness ? Outcome::sat(std::move(*witness))
                 : Outcome::unknown(UnknownCause::Incomplete,
                                    "none of the traces that were tried is a model");
}

}  // namespace ltlrace
