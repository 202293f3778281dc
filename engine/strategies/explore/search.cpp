#include "engine/strategies/explore/search.h"

#include <algorithm>
#include <deque>
#include <queue>

namespace ltlrace::propagation {
namespace {

/// A search ends after this many times its plateau limit in states that do not improve the score.
constexpr std::size_t plateaus_per_round = 6;
/// Best first keeps every move that it finds.
constexpr std::size_t most_nodes = 400'000;

/// Counts the states since the best score so far.
class Progress {
 public:
  void note(const Score& score) {
    if (best_ && !(score < *best_)) return;
    best_ = score;
    age_ = 0;
  }
  bool outlasts(std::size_t plateau_limit) { return ++age_ > plateaus_per_round * plateau_limit; }

 private:
  std::optional<Score> best_;
  std::size_t age_ = 0;
};

class DepthFirst {
 public:
  DepthFirst(PartialTrace& trace, const MoveSource& source) : trace_(trace), source_(source) {}

  bool was_cut_short() const { return cut_short_; }

  std::optional<Witness> run(std::size_t plateau_limit) {
    for (; !progress_.outlasts(plateau_limit); ++idle_) {
      if (std::optional<Witness> witness = trace_.try_to_end()) return witness;
      steps_.push_back({source_()});
      if (idle_ > plateau_limit) leave_plateau();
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
      trace_.keep(steps_.size() - 1);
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
    if (!seen_.insert(fingerprint(move.next)).second || !trace_.take(move)) return false;
    const std::size_t here = steps_.size() - 1;
    const std::size_t before = here == 0 ? 0 : steps_[here - 1].best;
    step.best = here == 0 || move.score < trace_.path()[before]->score ? here : before;
    if (step.best == here) idle_ = 0;
    progress_.note(move.score);
    return true;
  }

  PartialTrace& trace_;
  const MoveSource& source_;
  std::vector<Step> steps_;
  std::unordered_set<std::uint64_t> seen_;
  Progress progress_;
  std::size_t idle_ = 0;  // States since the trace got closer.
  bool cut_short_ = false;
};

class BestFirst {
 public:
  BestFirst(PartialTrace& trace, const MoveSource& source) : trace_(trace), source_(source) {}

  std::optional<Witness> run(std::size_t plateau_limit) {
    expand(nullptr);
    while (!open_.empty() && nodes_.size() < most_nodes && !progress_.outlasts(plateau_limit)) {
      const Node& node = *open_.top();
      open_.pop();
      if (!go_to(node)) continue;
      if (std::optional<Witness> witness = trace_.try_to_end()) return witness;
      progress_.note(node.move.score);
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
    for (Move& move : source_()) {
      if (!seen_.insert(fingerprint(move.next)).second) continue;
      nodes_.push_back({std::move(move), parent, trace_.path().size(), nodes_.size()});
      open_.push(&nodes_.back());
    }
  }

  bool go_to(const Node& target) {
    const std::vector<const Move*>& path = trace_.path();
    std::vector<const Move*> missing;
    const Node* node = &target;
    for (; node && (node->position >= path.size() || path[node->position] != &node->move);
         node = node->parent) {
      missing.push_back(&node->move);
    }
    trace_.keep(node ? node->position + 1 : 0);
    return std::all_of(missing.rbegin(), missing.rend(),
                       [&](const Move* move) { return trace_.take(*move); });
  }

  PartialTrace& trace_;
  const MoveSource& source_;
  std::deque<Node> nodes_;
  std::priority_queue<const Node*, std::vector<const Node*>, Later> open_;
  std::unordered_set<std::uint64_t> seen_;
  Progress progress_;
};

}  // namespace

SearchResult depth_first(PartialTrace& trace, const MoveSource& source, std::size_t plateau_limit) {
  DepthFirst search(trace, source);
  std::optional<Witness> witness = search.run(plateau_limit);
  trace.keep(0);
  return {std::move(witness), search.was_cut_short()};
}

std::optional<Witness> best_first(PartialTrace& trace, const MoveSource& source,
                                  std::size_t plateau_limit) {
  std::optional<Witness> witness = BestFirst(trace, source).run(plateau_limit);
  trace.keep(0);
  return witness;
}

}  // namespace ltlrace::propagation
