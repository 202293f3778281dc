#include "engine/strategies/explore/search.h"

#include <algorithm>
#include <deque>
#include <queue>

namespace ltlrace::propagation {
namespace {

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
  DepthFirst(Walk& walk, const Scout& scout) : walk_(walk), scout_(scout) {}

  bool was_cut_short() const { return cut_short_; }

  std::optional<Witness> run(std::size_t patience) {
    for (; !record_.outlasts(patience); ++idle_) {
      if (std::optional<Witness> witness = walk_.try_to_end()) return witness;
      steps_.push_back({scout_()});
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
  const Scout& scout_;
  std::vector<Step> steps_;
  std::unordered_set<std::uint64_t> seen_;
  Record record_;
  std::size_t idle_ = 0;  // States since the trace got closer.
  bool cut_short_ = false;
};

class BestFirst {
 public:
  BestFirst(Walk& walk, const Scout& scout) : walk_(walk), scout_(scout) {}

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
    for (Move& move : scout_()) {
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
  const Scout& scout_;
  std::deque<Node> nodes_;
  std::priority_queue<const Node*, std::vector<const Node*>, Later> open_;
  std::unordered_set<std::uint64_t> seen_;
  Record record_;
};

}  // namespace

Finding depth_first(Walk& walk, const Scout& scout, std::size_t patience) {
  DepthFirst search(walk, scout);
  std::optional<Witness> witness = search.run(patience);
  walk.keep(0);
  return {std::move(witness), search.was_cut_short()};
}

std::optional<Witness> best_first(Walk& walk, const Scout& scout, std::size_t patience) {
  std::optional<Witness> witness = BestFirst(walk, scout).run(patience);
  walk.keep(0);
  return witness;
}

}  // namespace ltlrace::propagation
