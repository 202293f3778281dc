// Searches through single traces, steered towards the open eventualities. Where `propagate` keeps
// every choice open for the solver, this makes each on the spot, so values stay numbers and a step
// costs the same at any depth. It tries only some traces: it never proves UNSAT.
//
// Two searches take turns, with more patience each time. Depth first gets through long stretches
// that lead away from the goal; best first gets round obstacles.
#include "engine/strategies/explore/explore.h"

#include <algorithm>
#include <deque>
#include <queue>

#include "engine/strategies/explore/walk.h"

namespace ltlrace {
namespace propagation {
namespace {

constexpr std::size_t first_patience = 32;
constexpr std::size_t last_patience = 32'768;
/// A search ends after this many times its patience in states that break no record.
constexpr std::size_t plateaus_per_round = 6;
/// Best first keeps every move that it finds.
constexpr std::size_t most_nodes = 400'000;

/// Counts the states since the best score so far.
class Record {
 public:
  void note(const Score& score) {
    if (best_ && !(score < *best_)) return;
    best_ = score;
    age_ = 0;
  }
  bool outlasts(std::size_t patience) { return ++age_ > plateaus_per_round * patience; }

 private:
  std::optional<Score> best_;
  std::size_t age_ = 0;
};

class DepthFirst {
 public:
  DepthFirst(Walk& walk, Compass& compass) : walk_(walk), compass_(compass) {}

  /// Whether any trace was left for lack of patience.
  bool was_cut_short() const { return cut_short_; }

  /// `patience` is how many states it visits without getting closer, before it turns back.
  std::optional<Witness> run(std::size_t patience) {
    for (; !record_.outlasts(patience); ++idle_) {
      if (std::optional<Witness> witness = walk_.try_to_end()) return witness;
      steps_.push_back({walk_.moves(compass_)});
      if (idle_ > patience) leave_plateau();
      if (!take_next_move()) return std::nullopt;
    }
    cut_short_ = true;
    return std::nullopt;
  }

 private:
  /// A state of the current trace.
  struct Step {
    std::vector<Move> moves;  // The last is the one taken, or to be taken.
    std::size_t best = 0;     // The step up to here whose move has the best score.
    bool taken = false;
  };

  /// Goes back to where the trace last got closer, to try another move there.
  void leave_plateau() {
    cut_short_ = true;
    idle_ = 0;
    if (steps_.size() > 1) steps_.resize(steps_[steps_.size() - 2].best + 1);
  }

  bool take_next_move() {
    while (!steps_.empty()) {
      walk_.keep(steps_.size() - 1);
      Step& step = steps_.back();
      if (std::exchange(step.taken, true)) step.moves.pop_back();
      if (step.moves.empty()) {
        steps_.pop_back();
      } else if (take(step)) {
        return true;
      }
    }
    return false;
  }

  bool take(Step& step) {
    const Move& move = step.moves.back();
    if (!seen_.insert(fingerprint(move.next)).second || !walk_.take(move)) return false;
    const std::size_t here = steps_.size() - 1;
    const std::size_t before = here == 0 ? 0 : steps_[here - 1].best;
    step.best = here == 0 || move.score < walk_.path()[before]->score ? here : before;
    if (step.best == here) idle_ = 0;
    record_.note(move.score);
    return true;
  }

  Walk& walk_;
  Compass& compass_;
  std::vector<Step> steps_;
  std::unordered_set<std::uint64_t> seen_;
  Record record_;
  std::size_t idle_ = 0;  // States since the trace got closer.
  bool cut_short_ = false;
};

class BestFirst {
 public:
  BestFirst(Walk& walk, Compass& compass) : walk_(walk), compass_(compass) {}

  std::optional<Witness> run(std::size_t patience) {
    expand(nullptr);
    while (!open_.empty() && nodes_.size() < most_nodes && !record_.outlasts(patience)) {
      const Node& node = *open_.top();
      open_.pop();
      if (!go_to(node)) continue;
      if (std::optional<Witness> witness = walk_.try_to_end()) return witness;
      record_.note(node.move.score);
      expand(&node);
    }
    return std::nullopt;
  }

 private:
  struct Node {
    Move move;
    const Node* parent;
    std::size_t position;  // Of the move in its trace.
    std::size_t serial;
  };
  struct Later {
    bool operator()(const Node* a, const Node* b) const {
      return std::tie(a->move.score, a->serial) > std::tie(b->move.score, b->serial);
    }
  };

  void expand(const Node* parent) {
    for (Move& move : walk_.moves(compass_)) {
      if (!seen_.insert(fingerprint(move.next)).second) continue;
      nodes_.push_back({std::move(move), parent, walk_.path().size(), nodes_.size()});
      open_.push(&nodes_.back());
    }
  }

  bool go_to(const Node& target) {
    const std::vector<const Move*>& path = walk_.path();
    std::vector<const Move*> missing;
    const Node* node = &target;
    for (; node && (node->position >= path.size() || path[node->position] != &node->move);
         node = node->parent) {
      missing.push_back(&node->move);
    }
    walk_.keep(node ? node->position + 1 : 0);
    return std::all_of(missing.rbegin(), missing.rend(),
                       [&](const Move* move) { return walk_.take(*move); });
  }

  Walk& walk_;
  Compass& compass_;
  std::deque<Node> nodes_;
  std::priority_queue<const Node*, std::vector<const Node*>, Later> open_;
  std::unordered_set<std::uint64_t> seen_;
  Record record_;
};

}  // namespace
}  // namespace propagation

Outcome run_explore(Task& task) {
  using namespace propagation;
  Walk walk(task);
  Compass near = walk.compass(Sight::Near);
  std::optional<Compass> far;
  for (std::size_t patience = first_patience; patience <= last_patience; patience *= 4) {
    DepthFirst deep(walk, near);
    if (std::optional<Witness> witness = deep.run(patience))
      return Outcome::sat(std::move(*witness));
    if (!deep.was_cut_short()) break;
    walk.keep(0);
    if (!far) far.emplace(walk.compass(Sight::Far));
    if (std::optional<Witness> witness = BestFirst(walk, *far).run(patience)) {
      return Outcome::sat(std::move(*witness));
    }
    walk.keep(0);
  }
  return Outcome::unknown("none of the traces that were tried is a model");
}

}  // namespace ltlrace
