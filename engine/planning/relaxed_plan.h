// Relaxed plans with repetitions (Scala, Saetti, Serina and Gerevini, ICAPS 2020), which also
// produce what they consume.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/planning/relaxation.h"
#include "engine/planning/resources.h"

namespace ltlrace::planning {

struct RelaxedPlan {
  struct Entry {
    Step step;
    /// The fact that needs it most often, or for a producer the operator's own node.
    NodeId purpose;
  };

  /// Each operator once.
  std::vector<Entry> entries;
  /// The number of steps, and a penalty for what cannot be produced.
  double length = 0;
  /// How many stocks fall short, and would run out on the way to their producers.
  std::uint32_t stranded = 0;
  /// The first producer that was added and cannot be applied at once.
  std::optional<Step> refill;
};

/// It reads a relaxation that has been explored from the machine's state.
class RelaxedPlanner {
 public:
  RelaxedPlanner(Machine& machine, Relaxation& relaxation, const Resources& resources);

  /// With `balanced`, producers are added until no stock ends below its floor.
  void extract(std::span<const NodeId> goals, bool balanced, RelaxedPlan& plan);

  std::uint64_t work = 0;

 private:
  /// What the way to a producer does to its own resource.
  enum class Detour : std::uint8_t {
    Possible,
    RunsOut,
    NoRoom,  // It must use some up, before more may be produced.
  };

  /// Visits each false fact that the node's cost rests on, unless it has this mark already.
  template <class Visit>
  void for_each_support(NodeId root, std::vector<std::uint64_t>& marks, std::uint64_t mark,
                        Visit&& visit);
  void support(NodeId root);
  void add(Step step, NodeId purpose, bool on_top);
  double stock(ResourceId id);
  double& balance(ResourceId id);
  void make_up(ResourceId id);
  Detour detour(ResourceId id, OperatorId producer);

  Machine& machine_;
  Relaxation& relaxation_;
  const Resources& resources_;
  RelaxedPlan* plan_ = nullptr;
  std::vector<std::uint32_t> positions_;  // For each operator, in the plan. May be stale.
  std::uint64_t mark_ = 0;
  std::uint64_t detour_mark_ = 0;
  std::vector<std::uint64_t> node_marks_;
  std::vector<std::uint64_t> detour_marks_;
  std::vector<std::uint64_t> balance_marks_;
  std::vector<double> balances_;
  /// A heap, by rank, of the resources that may fall short.
  std::vector<std::pair<std::uint32_t, ResourceId>> short_;
  std::vector<NodeId> stack_;
};

}  // namespace ltlrace::planning
