// Several open lists over the same states, which take turns (Röger and Helmert, ICAPS 2010).
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/planning/guide.h"
#include "engine/planning/novelty.h"
#include "engine/planning/state_table.h"

namespace ltlrace::planning {

enum class Order : std::uint8_t {
  Whole,          // By the length of the relaxed plan.
  Nearest,        // By the open goals, and then the relaxed plan for the nearest.
  NovelWhole,     // By novelty, and then the length of the relaxed plan.
  NovelGoals,     // By novelty relative to the open goals, and then by those.
  Deepest,        // Depth first.
  Distance,       // By the distance to the goals.
  NovelDistance,  // By novelty, and then that distance.
  Local,          // Breadth first from the state with the least distance so far.
  Types,          // A random state of a random kind (Xie, Müller, Holte and Imai, AAAI 2014).
};

/// Which of a state's moves a list is for.
enum class Scope : std::uint8_t { Suggested, Long, All };

class OpenList {
 public:
  OpenList(const CompiledTask& task, Order order, Scope scope);

  struct Arrival {
    StateId id;
    StateId parent;
    std::uint32_t depth;
    const Estimate& estimate;
    std::span<const Word> state;
    std::span<const Word> parent_state;
  };

  void push(const Arrival& arrival);
  bool empty() const { return heap_.empty() && kinds_.empty(); }
  /// The state whose next move is to be tried. It stays in the list until it is popped.
  StateId choose();
  void pop();

  Scope scope() const { return scope_; }
  /// The list with the fewest goes next. One that comes nearer to the goal is credited some.
  std::int64_t turns = 0;

 private:
  using Key = std::array<float, 3>;
  struct Entry {
    Key key;
    StateId id;

    /// The heap has its greatest on top.
    bool operator<(const Entry& other) const {
      return key != other.key ? key > other.key : id > other.id;
    }
  };

  Key key_of(const Arrival& arrival);
  void push_by_kind(const Arrival& arrival);
  bool descends_from_root(StateId id) const;

  Order order_;
  Scope scope_;
  std::vector<Entry> heap_;
  std::optional<Key> best_;
  std::optional<Novelty> novelty_;
  /// For Local: whether each state from the best one on descends from it. It ends with the last
  /// that does.
  std::vector<bool> descends_;
  StateId root_ = 0;
  /// For Types.
  using StateKind = std::pair<std::uint32_t, float>;
  std::vector<std::pair<StateKind, std::vector<StateId>>> kinds_;
  std::map<StateKind, std::size_t> kind_positions_;
  std::size_t chosen_kind_ = 0;
  Random random_;
};

}  // namespace ltlrace::planning
