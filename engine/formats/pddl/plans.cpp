#include "engine/formats/pddl/plans.h"

#include <stdexcept>
#include <unordered_map>

#include "engine/actions/plan.h"
#include "engine/pddl/plan_text.h"

namespace ltlrace {

WrittenPlan validated_plan(const Input& input, const Witness& model) {
  const ActionSystem& system = *input.problem.actions;
  WrittenPlan plan;
  for (const PlanStep& step : plan_of_witness(system, model)) {
    const std::string line = "(" + system.actions.at(step.action).name + ")\n";
    for (std::uint64_t i = 0; i < step.count; ++i) plan.text += line;
  }
  plan.validation = pddl::validate(*input.pddl, Source("plan", plan.text));
  if (plan.validation.failure.empty()) return plan;
  throw std::logic_error("the plan that was found is wrong: " + plan.validation.failure);
}

Witness witness_of_valid_plan(const Input& input, const Source& plan) {
  const ActionSystem& system = *input.problem.actions;
  std::unordered_map<std::string_view, std::uint32_t> positions;
  for (std::uint32_t i = 0; i < system.actions.size(); ++i)
    positions.emplace(system.actions[i].name, i);
  ActionPlan steps;
  pddl::for_each_step(plan, [&](const pddl::PlanLine& line) {
    std::string name;
    for (const std::string& word : line.words) name.append(name.empty() ? "" : " ").append(word);
    const auto found = positions.find(name);
    if (found == positions.end()) throw std::logic_error("grounding has lost (" + name + ")");
    append_step(steps, {found->second});
    return true;
  });
  return witness_of_plan(system, steps);
}

}  // namespace ltlrace
