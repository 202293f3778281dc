// An AND/OR graph, whose costs Dijkstra's algorithm finds. A condition that is false can become
// true only through one of its achievers: an effect that sets its literal, a shift that raises its
// sum, or for a comparison that is not linear, any change of one of its variables.
#include "engine/planning/relaxation.h"

#include <algorithm>
#include <bit>
#include <map>

namespace ltlrace::planning {
namespace {

constexpr Cost greatest_cost = Cost{1} << 50;
/// A conjunct that most of so many operators have, as a monitor's may, is left out of their guards.
constexpr std::size_t least_crowd = 200;

}  // namespace

class Relaxation::Builder {
 public:
  Builder(Relaxation& graph, const CompiledTask& task)
      : graph_(graph), task_(task), circuit_(task.circuit), writers_(task.variables.size()) {
    graph.kinds_.resize(graph.first_operator_);
    graph.inputs_.resize(graph.first_operator_);
    graph.achievers_.resize(graph.first_operator_);
    add_operators();
    std::vector<GateId> goals = task.goals;
    for (const auto& deadline : task.deadlines) goals.push_back(deadline.first);
    graph.goal_ = add_node(NodeKind::All, std::move(goals));
    add_conditions();
    add_effects();
    add_shifts();
    finish();
  }

 private:
  NodeId add_node(NodeKind kind, std::vector<NodeId> inputs) {
    graph_.kinds_.push_back(kind);
    graph_.inputs_.push_back(std::move(inputs));
    return static_cast<NodeId>(graph_.size() - 1);
  }

  /// Many effects of monitors have the same operators.
  NodeId any_of(const std::vector<NodeId>& operators) {
    if (operators.size() == 1) return operators[0];
    const auto [known, is_new] = choices_.try_emplace(operators);
    if (is_new) known->second = add_node(NodeKind::Any, operators);
    return known->second;
  }

  /// One of these operators, under the condition.
  NodeId add_achiever(const std::vector<NodeId>& operators, GateId condition) {
    const NodeId some = any_of(operators);
    return circuit_[condition].kind == GateKind::Constant
               ? some
               : add_node(NodeKind::All, {some, condition});
  }

  bool never_holds(GateId gate) const {
    return circuit_[gate].kind == GateKind::Constant && circuit_[gate].constant == 0;
  }

  void add_operators() {
    std::vector<std::size_t> users(circuit_.size());
    for (const Operator& op : task_.operators) {
      for (const GateId conjunct : op.guard) ++users[conjunct];
    }
    const std::size_t crowd = std::max(least_crowd, task_.operators.size() / 2);
    shifters_.resize(task_.shifts.size());
    for (const Operator& op : task_.operators) {
      std::vector<GateId> guard = op.guard;
      std::erase_if(guard, [&](GateId gate) {
        return users[gate] > crowd && circuit_[gate].kind == GateKind::Or;
      });
      const NodeId node = add_node(NodeKind::Operator, std::move(guard));
      for (const std::uint32_t shift : op.shifts) shifters_[shift].push_back(node);
      for (const Assignment& assignment : op.assignments) {
        writers_[assignment.variable].push_back(node);
        if (!task_.is_proposition(assignment.variable)) continue;
        setters_[{assignment.variable, true, assignment.value}].push_back(node);
        setters_[{assignment.variable, false, assignment.opposite}].push_back(node);
      }
    }
  }

  /// Takes in the conditions of the goals, the guards and the effects.
  void add_conditions() {
    std::vector<GateId> open;
    for (NodeId node = graph_.first_operator_; node < graph_.size(); ++node)
      open.insert(open.end(), graph_.inputs_[node].begin(), graph_.inputs_[node].end());
    for (const auto& entry : setters_) open.push_back(std::get<2>(entry.first));
    for (std::size_t shift = 0; shift < shifters_.size(); ++shift) {
      const auto matters = [&](const GateInput& i) { return task_.directions[i.gate] != Neither; };
      if (std::ranges::none_of(task_.shifts[shift].factors, matters)) shifters_[shift].clear();
      if (!shifters_[shift].empty()) open.push_back(task_.shifts[shift].condition);
    }
    while (!open.empty()) {
      const GateId gate = open.back();
      open.pop_back();
      if (graph_.kinds_[gate] != NodeKind::Unused) continue;
      const GateKind kind = circuit_[gate].kind;
      if (kind != GateKind::And && kind != GateKind::Or) {
        add_fact(gate);
        continue;
      }
      graph_.kinds_[gate] = kind == GateKind::And ? NodeKind::All : NodeKind::Any;
      for (const GateInput& input : circuit_.inputs(gate)) {
        graph_.inputs_[gate].push_back(input.gate);
        open.push_back(input.gate);
      }
    }
  }

  void add_fact(GateId gate) {
    graph_.kinds_[gate] = NodeKind::Fact;
    const GateKind kind = circuit_[gate].kind;
    const GateId input = circuit_[gate].size == 0 ? gate : circuit_.inputs(gate)[0].gate;
    if (kind == GateKind::Variable || kind == GateKind::Not)
      literals_[{input, kind == GateKind::Variable}] = gate;
    if (kind != GateKind::AtLeast) return graph_.other_facts_.push_back(gate);
    const auto is_variable = [&](const GateInput& in) { return in.gate < writers_.size(); };
    if (!std::ranges::all_of(circuit_.inputs(input), is_variable)) return add_nonlinear_fact(gate);
    const auto [known, is_new] = forms_.try_emplace(input, graph_.forms_.size());
    if (is_new) graph_.forms_.push_back({input});
    graph_.forms_[known->second].comparisons.push_back(gate);
  }

  void add_nonlinear_fact(GateId gate) {
    graph_.other_facts_.push_back(gate);
    for (const GateId variable : circuit_.cone({&gate, 1})) {
      if (variable >= writers_.size()) break;
      const auto [known, is_new] = changes_.try_emplace(variable);
      if (is_new) known->second = any_of(writers_[variable]);
      graph_.inputs_[gate].push_back(known->second);
    }
  }

  void add_effects() {
    for (const auto& [effect, operators] : setters_) {
      const auto [variable, positive, condition] = effect;
      const auto literal = literals_.find({variable, positive});
      if (literal == literals_.end() || never_holds(condition)) continue;
      if (circuit_[condition].kind != GateKind::Constant) {
        const NodeId achiever = add_achiever(operators, condition);
        graph_.inputs_[literal->second].push_back(achiever);
        continue;
      }
      for (const NodeId node : operators) {
        graph_.inputs_[literal->second].push_back(node);
        graph_.achievers_[literal->second].push_back(node - graph_.first_operator_);
      }
    }
  }

  void add_shifts() {
    const Words& words = circuit_.words;
    std::vector<std::vector<std::pair<std::uint32_t, Word>>> readers(writers_.size());
    for (std::uint32_t form = 0; form < graph_.forms_.size(); ++form) {
      for (const auto& [variable, factor] : circuit_.inputs(graph_.forms_[form].gate))
        readers[variable].emplace_back(form, factor);
    }
    for (std::size_t i = 0; i < shifters_.size(); ++i) {
      const Shift& shift = task_.shifts[i];
      if (shifters_[i].empty() || never_holds(shift.condition)) continue;
      std::map<std::uint32_t, Number> net;
      for (const auto& [variable, factor] : shift.factors) {
        for (const auto& [form, weight] : readers[variable])
          net[form] += words.number(factor) * words.number(weight);
      }
      std::erase_if(net, [](const auto& entry) { return entry.second.sign() <= 0; });
      if (net.empty()) continue;
      const NodeId achiever = add_achiever(shifters_[i], shift.condition);
      gains_.resize(graph_.size());
      for (const auto& [form, factor] : net)
        gains_[achiever].push_back({form, shift.amount, Words::estimate(factor),
                                    static_cast<std::uint32_t>(shift.factors.size())});
    }
  }

  void finish() {
    std::vector<std::vector<NodeId>> outputs(graph_.size());
    graph_.blank_labels_.resize(graph_.size());
    for (NodeId node = 0; node < graph_.size(); ++node) {
      const std::vector<NodeId>& inputs = graph_.inputs_[node];
      for (const NodeId input : inputs) outputs[input].push_back(node);
      if (graph_.kind(node) != NodeKind::All && graph_.kind(node) != NodeKind::Operator) continue;
      graph_.blank_labels_[node].missing = static_cast<std::uint32_t>(inputs.size());
      if (inputs.empty()) graph_.sources_.push_back(node);
    }
    gains_.resize(graph_.size());
    graph_.outputs_.assign(outputs);
    graph_.gains_.assign(gains_);
  }

  Relaxation& graph_;
  const CompiledTask& task_;
  const Circuit& circuit_;
  std::vector<std::vector<NodeId>> writers_;   // By variable.
  std::vector<std::vector<NodeId>> shifters_;  // By shift.
  /// By variable, the value that it gets, and the condition for that.
  std::map<std::tuple<GateId, bool, GateId>, std::vector<NodeId>> setters_;
  std::map<std::pair<GateId, bool>, GateId> literals_;
  std::map<GateId, std::size_t> forms_;
  std::map<GateId, NodeId> changes_;
  std::map<std::vector<NodeId>, NodeId> choices_;
  std::vector<std::vector<Gain>> gains_;
};

Relaxation::Relaxation(Machine& machine)
    : machine_(machine), first_operator_(static_cast<NodeId>(machine.task().circuit.size())) {
  const Builder built(*this, machine.task());
}

void Relaxation::shuffle(Random& random) {
  random.shuffle(std::span(other_facts_));
  for (NodeId node = 0; node < size(); ++node) {
    random.shuffle(
        std::span(outputs_.items)
            .subspan(outputs_.starts[node], outputs_.starts[node + 1] - outputs_.starts[node]));
  }
  random.shuffle(std::span(sources_));
  work += outputs_.items.size();
}

void Relaxation::Queue::clear() {
  for (auto& bucket : buckets_) bucket.clear();
  last_ = size_ = 0;
}

inline void Relaxation::Queue::push(Cost cost, NodeId node) {
  buckets_[static_cast<std::size_t>(std::bit_width(cost ^ last_))].emplace_back(cost, node);
  ++size_;
}

inline std::pair<Cost, NodeId> Relaxation::Queue::pop() {
  if (buckets_[0].empty()) {
    auto& bucket = *std::ranges::find_if(buckets_, [](const auto& some) { return !some.empty(); });
    last_ = std::ranges::min_element(bucket)->first;
    size_ -= bucket.size();
    // In reverse, so that among equals the first to come is the first to leave.
    for (; !bucket.empty(); bucket.pop_back()) push(bucket.back().first, bucket.back().second);
  }
  const std::pair<Cost, NodeId> entry = buckets_[0].back();
  buckets_[0].pop_back();
  --size_;
  return entry;
}

inline void Relaxation::offer(NodeId node, Cost cost, NodeId supporter, std::uint32_t repetitions) {
  Label& label = labels_[node];
  cost = std::min(cost, greatest_cost);
  if (cost >= label.cost) return;
  label.cost = cost;
  label.supporter = supporter;
  label.repetitions = repetitions;
  queue_.push(cost, node);
}

bool Relaxation::explore(Measure measure) {
  const Circuit& circuit = machine_.task().circuit;
  measure_ = measure;
  labels_ = blank_labels_;
  work += size() / 4;
  queue_.clear();
  for (const GateId fact : other_facts_) {
    if (machine_.holds(fact)) offer(fact, 0, fact, 0);
  }
  for (Form& form : forms_) {
    const double value = machine_.approximate(form.gate);
    form.deficits.clear();
    for (const GateId fact : form.comparisons) {
      if (machine_.holds(fact)) {
        offer(fact, 0, fact, 0);
      } else {
        form.deficits.emplace_back(fact, circuit.words.approximate(circuit[fact].constant) - value);
      }
    }
  }
  for (auto node = sources_.rbegin(); node != sources_.rend(); ++node) offer(*node, 0, *node, 0);
  propagate(true);
  return cost(goal_) != unreached;
}

void Relaxation::propagate(bool stop_at_goal) {
  while (!queue_.empty() && !(stop_at_goal && cost(goal_) != unreached)) {
    const auto [cost, node] = queue_.pop();
    if (cost == labels_[node].cost) pass_on(node, cost);
  }
}

inline void Relaxation::pass_on(NodeId node, Cost cost) {
  const bool additive = measure_ == Measure::Additive;
  const std::span<const NodeId> outputs = outputs_[node];
  work += 2 + outputs.size();
  for (const NodeId output : outputs) {
    Label& label = labels_[output];
    if (label.missing == 0) {
      offer(output, cost + (kinds_[output] == NodeKind::Fact ? 1 : 0), node, 1);
      continue;
    }
    label.total = additive ? std::min(label.total + cost, greatest_cost) : cost;
    if (--label.missing == 0) offer(output, label.total, node, 1);
  }
  for (const Gain& gain : gains_[node]) {
    const auto& deficits = forms_[gain.form].deficits;
    work += 1 + deficits.size();
    if (deficits.empty()) continue;
    // An amount that is not positive yet is a subgoal of the achiever.
    const double amount = gain.factor * std::max(machine_.approximate(gain.amount), 1.0);
    for (const auto& [fact, deficit] : deficits) {
      Label& label = labels_[fact];
      if (label.cost <= cost) continue;
      const std::uint32_t repetitions = additive ? repetitions_for(deficit, amount) : 1;
      const Cost total = cost + repetitions;
      if (std::pair(total, gain.breadth) >= std::pair(label.cost, label.breadth)) continue;
      offer(fact, total, node, repetitions);
      label.supporter = node;
      label.repetitions = repetitions;
      label.breadth = gain.breadth;
    }
  }
}

Step Relaxation::step_for(NodeId fact) const {
  NodeId node = supporter(fact);
  while (kind(node) != NodeKind::Operator)
    node = kind(node) == NodeKind::All ? inputs(node)[0] : supporter(node);
  return {node - first_operator_, labels_[fact].repetitions};
}

}  // namespace ltlrace::planning
