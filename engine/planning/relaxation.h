// The subgoaling relaxation (Scala, Haslum, Thiébaux and Ramírez, JAIR 2020): what it costs to make
// each condition true, if each is pursued alone and no action undoes anything.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "engine/planning/machine.h"
#include "engine/planning/random.h"

namespace ltlrace::planning {

using Cost = std::uint64_t;
/// A condition has the id of its gate. The operators follow, and then auxiliary nodes.
using NodeId = std::uint32_t;

inline constexpr Cost unreached = std::numeric_limits<Cost>::max();
inline constexpr std::uint32_t most_repetitions = 1'000'000'000;

/// How often `amount` must be added to make up the deficit: from 1 to `most_repetitions`.
inline std::uint32_t repetitions_for(double deficit, double amount) {
  const double count = deficit / amount;
  if (!(count < most_repetitions)) return most_repetitions;
  return count <= 1 ? 1 : static_cast<std::uint32_t>(count + 0.999999);
}

class Relaxation {
 public:
  enum class Measure : std::uint8_t {
    Additive,  // Costs add up, and each repetition counts.
    Layers,    // The first layer of the relaxed planning graph.
  };
  enum class NodeKind : std::uint8_t { Unused, Fact, All, Any, Operator };

  explicit Relaxation(Machine& machine);

  /// From the machine's state, until the goals have their costs. False only if no plan exists: that
  /// rests on exact truth values and exact signs, never on the estimates.
  bool explore(Measure measure = Measure::Additive);
  /// Goes on until every node has its cost. The machine must be in the same state.
  void complete() { propagate(false); }
  /// Changes which of the equally cheap supporters are chosen.
  void shuffle(Random& random);

  std::size_t size() const { return kinds_.size(); }
  NodeKind kind(NodeId node) const { return kinds_[node]; }
  /// Of an operator, it is that of its guard.
  NodeId node_of(OperatorId op) const { return first_operator_ + op; }
  Cost cost(NodeId node) const { return labels_[node].cost; }
  /// For Any, the cheapest input. For a false Fact, the cheapest achiever.
  NodeId supporter(NodeId node) const { return labels_[node].supporter; }
  /// For a false Fact: the operator of that achiever, and how often it is needed.
  Step step_for(NodeId fact) const;
  const std::vector<NodeId>& inputs(NodeId node) const { return inputs_[node]; }
  /// The operators that make this literal true outright.
  const std::vector<OperatorId>& achievers(NodeId fact) const { return achievers_[fact]; }

  std::uint64_t work = 0;

 private:
  struct Label {
    Cost cost = unreached;
    /// Of the inputs that have their costs.
    Cost total = 0;
    /// How many it still waits for. 0 unless it is All or an Operator.
    std::uint32_t missing = 0;
    NodeId supporter = 0;
    std::uint32_t repetitions = 1;
    std::uint32_t breadth = 0;
  };
  /// A sum that some comparisons want greater.
  struct Form {
    GateId gate;
    std::vector<GateId> comparisons = {};
    /// Those that are false in the current state, and by how much.
    std::vector<std::pair<GateId, double>> deficits = {};
  };
  /// An achiever adds `factor` times the gate `amount` to the form.
  struct Gain {
    std::uint32_t form;
    GateId amount;
    double factor;
    /// How many variables it changes. Among equally cheap achievers, the narrowest is chosen.
    std::uint32_t breadth;
  };
  /// Lists for all nodes, end to end.
  template <class Item>
  struct Lists {
    std::vector<Item> items;
    std::vector<std::uint32_t> starts{0};

    void assign(const std::vector<std::vector<Item>>& lists) {
      for (const std::vector<Item>& list : lists) {
        items.insert(items.end(), list.begin(), list.end());
        starts.push_back(static_cast<std::uint32_t>(items.size()));
      }
    }
    std::span<const Item> operator[](NodeId node) const {
      return {items.data() + starts[node], items.data() + starts[node + 1]};
    }
  };
  /// A radix heap: no key is less than the last that was taken out.
  class Queue {
   public:
    void clear();
    bool empty() const { return size_ == 0; }
    void push(Cost cost, NodeId node);
    std::pair<Cost, NodeId> pop();

   private:
    std::array<std::vector<std::pair<Cost, NodeId>>, 65> buckets_;
    Cost last_ = 0;
    std::size_t size_ = 0;
  };
  class Builder;

  void propagate(bool stop_at_goal);
  void pass_on(NodeId node, Cost cost);
  void offer(NodeId node, Cost cost, NodeId supporter, std::uint32_t repetitions);

  Machine& machine_;
  NodeId first_operator_;
  NodeId goal_ = 0;
  std::vector<NodeKind> kinds_;
  std::vector<std::vector<NodeId>> inputs_;
  std::vector<std::vector<OperatorId>> achievers_;
  Lists<NodeId> outputs_;
  Lists<Gain> gains_;
  std::vector<Form> forms_;
  std::vector<GateId> other_facts_;  // Those that are in no form.
  std::vector<NodeId> sources_;      // Those that wait for nothing.
  std::vector<Label> blank_labels_;

  Measure measure_ = Measure::Additive;
  std::vector<Label> labels_;
  Queue queue_;
};

}  // namespace ltlrace::planning
