#include "engine/planning/guide.h"

#include <algorithm>
#include <limits>

namespace ltlrace::planning {

GoalDistance::GoalDistance(Machine& machine)
    : machine_(machine),
      conditions_(machine.task().circuit.cone(machine.task().goals)),
      distances_(machine.task().circuit.size()) {
  std::erase_if(conditions_,
                [&](GateId gate) { return machine.task().circuit[gate].kind == GateKind::Sum; });
}

Estimate GoalDistance::estimate() {
  const Circuit& circuit = machine_.task().circuit;
  for (const GateId gate : conditions_) {
    const GateKind kind = circuit[gate].kind;
    double& distance = distances_[gate] = kind == GateKind::Or ? 1e30 : 0;
    if (kind == GateKind::And || kind == GateKind::Or) {
      for (const GateInput& input : circuit.inputs(gate)) {
        const double part = distances_[input.gate];
        distance = kind == GateKind::And ? distance + part : std::min(distance, part);
      }
    } else if (!machine_.holds(gate)) {
      const bool numeric = kind == GateKind::AtLeast;
      distance = numeric ? circuit.words.approximate(circuit[gate].constant) -
                               machine_.approximate(circuit.inputs(gate)[0].gate)
                         : 1;
      distance = std::max(distance, 1.0);
    }
  }
  machine_.work += conditions_.size();
  Estimate estimate;
  double total = 0;
  for (const GateId goal : machine_.task().goals) {
    total += distances_[goal];
    estimate.open_goals += distances_[goal] > 0 ? 1 : 0;
  }
  estimate.distance = static_cast<float>(std::min(total, 1e30));
  return estimate;
}

Guide::Guide(Machine& machine, const GuideOptions& options)
    : machine_(machine),
      options_(options),
      relaxation_(machine),
      resources_(machine.task()),
      planner_(machine, relaxation_, resources_),
      lookahead_(machine, relaxation_),
      goals_(machine.task().goals) {}

void Guide::shuffle(Random& random) {
  relaxation_.shuffle(random);
  random.shuffle(std::span(goals_));
}

/// That of the most pressing deadline, or else the nearest.
NodeId Guide::next_goal(Estimate& estimate) {
  // Goals that hold cost 0, and so come last.
  NodeId next =
      std::ranges::min(goals_, {}, [&](NodeId goal) { return relaxation_.cost(goal) - 1; });
  double least_slack = std::numeric_limits<double>::infinity();
  for (const auto& [goal, steps] : machine_.task().deadlines) {
    if (relaxation_.cost(goal) == 0) continue;
    const double slack = machine_.approximate(steps) - static_cast<double>(relaxation_.cost(goal));
    if (slack < 0) ++estimate.stranded;
    if (slack >= least_slack) continue;
    least_slack = slack;
    next = goal;
  }
  return next;
}

void Guide::refine(Estimate& estimate) {
  estimate.dead_end = !relaxation_.explore();
  if (estimate.dead_end) return;
  next_goal_ = next_goal(estimate);
  planner_.extract(goals_, options_.resources, whole_);
  planner_.extract({&next_goal_, 1}, options_.resources, nearest_);
  estimate.whole = static_cast<float>(whole_.length);
  estimate.nearest = static_cast<float>(nearest_.length);
  estimate.stranded += whole_.stranded;
}

/// The cheapest step towards the next goal that cannot be taken at once.
std::optional<Step> Guide::first_subgoal() const {
  std::optional<Step> first;
  const auto cost = [&](Step step) { return relaxation_.cost(relaxation_.node_of(step.op)); };
  for (const RelaxedPlan::Entry& entry : nearest_.entries) {
    if (cost(entry.step) > 0 && (!first || cost(entry.step) < cost(*first))) first = entry.step;
  }
  return first;
}

void Guide::plan_for(std::optional<Step> step, RelaxedPlan& plan) {
  plan.entries.clear();
  if (!step) return;
  const NodeId guard = relaxation_.node_of(step->op);
  planner_.extract({&guard, 1}, false, plan);
  plan.entries.push_back({*step, guard});
}

void Guide::add_lookahead(const RelaxedPlan& plan, Moves& moves) {
  if (plan.entries.empty()) return;
  const std::size_t before = moves.steps.size();
  machine_.load(start_);
  lookahead_.follow(plan, moves.steps);
  if (moves.steps.size() > before) moves.ends.push_back(moves.steps.size());
}

void Guide::suggest(Reach reach, Moves& moves) {
  moves.clear();
  if (reach != Reach::None && options_.lookahead) {
    plan_for(nearest_.refill ? nearest_.refill : whole_.refill, refill_);
    plan_for(first_subgoal(), subgoal_);
    start_.assign(machine_.state().begin(), machine_.state().end());
    if (reach == Reach::Far) add_lookahead(whole_, moves);
    const Moves before = moves;
    add_lookahead(nearest_, moves);
    // A plan that falls short of its goal has often mixed the ways to several subgoals.
    const bool falls_short = !machine_.holds(next_goal_);
    if (falls_short) moves = before;
    add_lookahead(refill_, moves);
    if (falls_short) {
      add_lookahead(subgoal_, moves);
      add_lookahead(nearest_, moves);
    }
  }
  for (const bool repeated : {true, false}) {
    for (const RelaxedPlan* plan : {&nearest_, &whole_}) {
      for (const auto& [step, purpose] : plan->entries) {
        if (relaxation_.cost(relaxation_.node_of(step.op)) > 0) continue;
        if (repeated && (step.count == 1 || !options_.lookahead)) continue;
        moves.steps.push_back({step.op, repeated ? std::min(step.count, longest_jump) : 1});
        moves.ends.push_back(moves.steps.size());
      }
    }
  }
}

}  // namespace ltlrace::planning
