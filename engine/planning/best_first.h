// Greedy best-first search with deferred evaluation: a state's moves are tried one at a time, in
// the order of the state's own estimates.
#pragma once

#include <cstdint>
#include <deque>
#include <memory_resource>
#include <optional>
#include <vector>

#include "engine/planning/open_lists.h"

namespace ltlrace::planning {

struct SearchOptions {
  /// Of the same machine. Without it, the search knows only the distance to the goals.
  Guide* guide = nullptr;
  Reach reach = Reach::Far;
  bool dominance = true;
  /// One of them must have the scope All, and an order that keeps every state.
  std::vector<std::pair<Order, Scope>> lists;
};

class BestFirstSearch {
 public:
  enum class Status : std::uint8_t { Searching, Solved, Exhausted };

  /// Searches may share the machine and the guide: a call relies on no state that those are in.
  BestFirstSearch(Machine& machine, const SearchOptions& options);

  /// Tries one more move. Exhausted means that the task has no plan.
  Status advance();
  /// Once it is Solved.
  std::vector<Step> plan();

  /// Apart from that of the machine and the guide.
  std::uint64_t work() const { return work_; }
  /// How many states it has seen since the first with the fewest open goals.
  std::size_t stagnation() const { return nodes_.size() - best_; }

 private:
  /// Steps, each of which is repeated as often as it says, or as it can be.
  using Move = std::span<const Step>;

  struct Node {
    StateId parent = 0;
    std::uint32_t depth = 0;
    Move arrival = {};
    Estimate estimate = {};
    // The moves that are left to try. The operators are listed only once they are needed.
    std::span<const Move> suggested = {};
    /// Each applicable operator with `utmost_`, and then once if that differs.
    std::span<const OperatorId> long_moves = {};
    std::span<const OperatorId> short_moves = {};
    bool is_listed = false;
    bool is_started = false;
  };

  template <class Item>
  std::span<const Item> keep(const std::vector<Item>& items);
  void go_to(StateId id);
  void list_operators(StateId id);
  Move next_move(StateId id, Scope scope);
  void arrive(StateId parent, Move move);
  void keep_suggestions(Node& node);

  const CompiledTask& task_;
  Machine& machine_;
  GoalDistance distance_;
  Guide* guide_;
  Reach reach_;
  StateTable table_;
  std::vector<OpenList> lists_;
  std::deque<Node> nodes_;
  std::pmr::monotonic_buffer_resource arena_;
  /// For each operator: once, and as often as possible. The second is the same unless its own
  /// guard is sure to end the repetition.
  std::vector<Step> once_, utmost_;
  Status status_ = Status::Searching;
  StateId best_ = 0;
  std::uint64_t work_ = 0;

  std::optional<StateId> unpacked_id_;
  std::vector<Word> unpacked_;
  Moves moves_;
  std::vector<Move> spans_;
  std::vector<OperatorId> operators_;
};

}  // namespace ltlrace::planning
