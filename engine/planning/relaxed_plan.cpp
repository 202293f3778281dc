#include "engine/planning/relaxed_plan.h"

#include <algorithm>
#include <limits>

namespace ltlrace::planning {
namespace {

/// For each portion of a resource that nothing can produce.
constexpr double shortage_penalty = 3;

}  // namespace

RelaxedPlanner::RelaxedPlanner(Machine& machine, Relaxation& relaxation, const Resources& resources)
    : machine_(machine),
      relaxation_(relaxation),
      resources_(resources),
      positions_(machine.task().operators.size()),
      node_marks_(relaxation.size()),
      detour_marks_(relaxation.size()),
      balance_marks_(resources.list.size()),
      balances_(resources.list.size()) {}

template <class Visit>
void RelaxedPlanner::for_each_support(NodeId root, std::vector<std::uint64_t>& marks,
                                      std::uint64_t mark, Visit&& visit) {
  using enum Relaxation::NodeKind;
  for (stack_.assign(1, root); !stack_.empty(); ++work) {
    const NodeId node = stack_.back();
    stack_.pop_back();
    if (relaxation_.cost(node) == 0 || std::exchange(marks[node], mark) == mark) continue;
    const Relaxation::NodeKind kind = relaxation_.kind(node);
    if (kind == Fact) visit(node);
    if (kind == Fact || kind == Any) {
      stack_.push_back(relaxation_.supporter(node));
    } else {
      stack_.insert(stack_.end(), relaxation_.inputs(node).begin(), relaxation_.inputs(node).end());
    }
  }
}

void RelaxedPlanner::support(NodeId root) {
  for_each_support(root, node_marks_, mark_,
                   [&](NodeId fact) { add(relaxation_.step_for(fact), fact, false); });
}

double RelaxedPlanner::stock(ResourceId id) {
  const Resource& resource = resources_.list[id];
  return resource.sign * machine_.approximate(resource.variable) - resource.floor;
}

/// The stock at the end of the plan.
double& RelaxedPlanner::balance(ResourceId id) {
  if (std::exchange(balance_marks_[id], mark_) != mark_) balances_[id] = stock(id);
  return balances_[id];
}

/// The repetitions that serve one fact serve the others too, but a producer's come `on_top`.
void RelaxedPlanner::add(Step step, NodeId purpose, bool on_top) {
  std::vector<RelaxedPlan::Entry>& entries = plan_->entries;
  std::uint32_t& position = positions_[step.op];
  if (position >= entries.size() || entries[position].step.op != step.op) {
    position = static_cast<std::uint32_t>(entries.size());
    entries.push_back({{step.op, 0}, purpose});
  }
  std::uint32_t& count = entries[position].step.count;
  const std::uint32_t more = on_top ? step.count : step.count - std::min(step.count, count);
  if (more > 0) entries[position].purpose = purpose;
  count = std::min(count + more, most_repetitions);
  plan_->length += more;
  for (const auto& [id, amount] : resources_.uses[step.op]) {
    const bool was_short = balance(id) < 0;
    if ((balance(id) += amount * more) >= 0 || was_short) continue;
    short_.emplace_back(resources_.list[id].rank, id);
    std::ranges::push_heap(short_);
  }
}

RelaxedPlanner::Detour RelaxedPlanner::detour(ResourceId id, OperatorId producer) {
  const Circuit& circuit = machine_.task().circuit;
  double left = stock(id);
  bool blocked = false;
  for_each_support(relaxation_.node_of(producer), detour_marks_, ++detour_mark_, [&](NodeId fact) {
    const Step step = relaxation_.step_for(fact);
    for (const auto& [used, amount] : resources_.uses[step.op]) {
      if (used != id) continue;
      left += amount * step.count;
      blocked |= amount < 0 && circuit[fact].kind == GateKind::AtLeast &&
                 std::ranges::count(circuit.inputs(circuit.inputs(fact)[0].gate),
                                    resources_.list[id].variable, &GateInput::gate) > 0;
    }
  });
  return blocked ? Detour::NoRoom : left < 0 ? Detour::RunsOut : Detour::Possible;
}

/// A producer may draw on what is left over, or on resources of lower rank, so no cycle arises.
void RelaxedPlanner::make_up(ResourceId id) {
  const Resource& resource = resources_.list[id];
  const double deficit = -balance(id);
  Step best{0, 0};
  double best_price = std::numeric_limits<double>::infinity();
  work += 2 * resource.producers.size();
  for (const auto& [op, yield] : resource.producers) {
    const NodeId node = relaxation_.node_of(op);
    if (relaxation_.cost(node) == unreached) continue;
    double count = repetitions_for(deficit, yield);
    double cost = node_marks_[node] == mark_ ? 0 : static_cast<double>(relaxation_.cost(node));
    for (const auto& [input, amount] : resources_.uses[op]) {
      if (amount < 0 && resources_.list[input].rank >= resource.rank)
        count = std::min(count, std::floor(balance(input) / -amount));
    }
    if (count < 1) continue;
    for (const auto& [input, amount] : resources_.uses[op]) {
      const double lacking = -amount * count - std::max(balance(input), 0.0);
      if (lacking > 0) cost += lacking * resources_.list[input].unit_cost;
    }
    const double price = (cost + count) / std::min(count * yield, deficit);
    if (price >= best_price) continue;
    best_price = price;
    best = {op, static_cast<std::uint32_t>(count)};
  }
  if (best.count == 0) {
    plan_->length += shortage_penalty * repetitions_for(deficit, resource.portion);
    balance(id) = 0;
    return;
  }
  const NodeId node = relaxation_.node_of(best.op);
  if (relaxation_.cost(node) > 0) {
    const Detour way = detour(id, best.op);
    if (!plan_->refill && way != Detour::NoRoom) plan_->refill = best;
    if (node_marks_[node] != mark_ && way == Detour::RunsOut) ++plan_->stranded;
  }
  add(best, node, true);
  support(node);
  if (balance(id) >= 0) return;
  short_.emplace_back(resource.rank, id);
  std::ranges::push_heap(short_);
}

void RelaxedPlanner::extract(std::span<const NodeId> goals, bool balanced, RelaxedPlan& plan) {
  plan_ = &plan;
  plan.entries.clear();
  plan.length = plan.stranded = 0;
  plan.refill.reset();
  ++mark_;
  short_.clear();
  for (const NodeId goal : goals) support(goal);
  for (std::size_t rounds = 4 * resources_.list.size(); balanced && rounds > 0 && !short_.empty();
       --rounds) {
    std::ranges::pop_heap(short_);
    const ResourceId id = short_.back().second;
    short_.pop_back();
    if (balance(id) >= 0) continue;
    relaxation_.complete();
    make_up(id);
  }
}

}  // namespace ltlrace::planning
