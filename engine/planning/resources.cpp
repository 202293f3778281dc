#include "engine/planning/resources.h"

#include <algorithm>
#include <map>
#include <set>

namespace ltlrace::planning {
namespace {

/// By variable and sign.
using Floors = std::map<std::pair<GateId, Word>, double>;

Floors guarded_floors(const CompiledTask& task) {
  const Circuit& circuit = task.circuit;
  Floors floors;
  for (const Operator& op : task.operators) {
    Floors own;
    for (const GateId conjunct : op.guard) {
      if (circuit[conjunct].kind != GateKind::AtLeast) continue;
      const std::span<const GateInput> form = circuit.inputs(circuit.inputs(conjunct)[0].gate);
      const auto increment = std::ranges::find(op.increments, form[0].gate, &GateInput::gate);
      if (form.size() > 1 || increment == op.increments.end()) continue;
      const double change =
          circuit.words.approximate(form[0].factor) * circuit.words.approximate(increment->factor);
      if (change >= 0) continue;
      const double floor = circuit.words.approximate(circuit[conjunct].constant) + change;
      double& highest = own.try_emplace({form[0].gate, form[0].factor}, floor).first->second;
      highest = std::max(highest, floor);
    }
    for (const auto& [key, floor] : own) {
      double& lowest = floors.try_emplace(key, floor).first->second;
      lowest = std::min(lowest, floor);
    }
  }
  return floors;
}

/// Knuth's generalisation of Dijkstra's algorithm. Where nothing more can be made from nothing, the
/// initial stocks count as given.
void rank_resources(Resources& resources, const CompiledTask& task) {
  std::vector<std::vector<OperatorId>> consumers(resources.list.size());
  std::vector<std::size_t> missing(task.operators.size());
  std::set<std::pair<double, ResourceId>> open;
  const auto offer_products = [&](OperatorId op) {
    double cost = 1;
    for (const auto& [input, amount] : resources.uses[op])
      cost += std::max(-amount, 0.0) * resources.list[input].unit_cost;
    for (const auto& [product, amount] : resources.uses[op]) {
      if (amount > 0) open.emplace(std::min(cost / amount, 1e30), product);
    }
  };
  for (OperatorId op = 0; op < task.operators.size(); ++op) {
    for (const auto& [resource, amount] : resources.uses[op]) {
      if (amount >= 0) continue;
      consumers[resource].push_back(op);
      ++missing[op];
    }
    if (missing[op] == 0) offer_products(op);
  }
  std::uint32_t ranked = 0;
  for (const int phase : {0, 1, 2}) {
    for (ResourceId id = 0; phase > 0 && id < resources.list.size(); ++id) {
      const Resource& resource = resources.list[id];
      const double start = task.circuit.words.approximate(task.initial[resource.variable]);
      if (phase == 2 || resource.sign * start > resource.floor) open.emplace(0, id);
    }
    while (!open.empty()) {
      const auto [cost, id] = open.extract(open.begin()).value();
      if (resources.list[id].rank > 0) continue;
      resources.list[id].rank = ++ranked;
      resources.list[id].unit_cost = cost > 0 ? cost : 1 / resources.list[id].portion;
      for (const OperatorId op : consumers[id]) {
        if (--missing[op] == 0) offer_products(op);
      }
    }
  }
}

}  // namespace

Resources::Resources(const CompiledTask& task) : uses(task.operators.size()) {
  const Circuit& circuit = task.circuit;
  std::vector<std::vector<ResourceId>> of_variable(task.variables.size());
  for (const auto& [key, floor] : guarded_floors(task)) {
    of_variable[key.first].push_back(static_cast<ResourceId>(list.size()));
    list.push_back({key.first, circuit.words.approximate(key.second), floor});
  }
  for (OperatorId op = 0; op < task.operators.size(); ++op) {
    const auto add_use = [&](ResourceId id, double amount) {
      uses[op].push_back({id, amount});
      if (amount > 0) list[id].producers.push_back({op, amount});
      list[id].portion = std::max(list[id].portion, -amount);
    };
    for (const auto& [variable, change] : task.operators[op].increments) {
      for (const ResourceId id : of_variable[variable])
        add_use(id, list[id].sign * circuit.words.approximate(change));
    }
    // To assign a constant is taken to fill an empty stock.
    for (const Assignment& assignment : task.operators[op].assignments) {
      if (circuit[assignment.value].kind != GateKind::Constant) continue;
      const double value = circuit.words.approximate(circuit[assignment.value].constant);
      for (const ResourceId id : of_variable[assignment.variable]) {
        if (list[id].sign * value > list[id].floor)
          add_use(id, list[id].sign * value - list[id].floor);
      }
    }
  }
  rank_resources(*this, task);
}

}  // namespace ltlrace::planning
