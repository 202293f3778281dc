// Each trial leaves some repetitions of one step out, and with them the later steps that can then
// no longer be taken. It is kept if the goals still hold at the end.
#include "engine/planning/elimination.h"

#include <algorithm>

#include "engine/actions/plan.h"
#include "engine/planning/machine.h"

namespace ltlrace::planning {
namespace {

constexpr std::uint64_t most_elimination_work = 10'000'000;
constexpr std::uint64_t longest_plan_to_shorten = 500'000;

class Eliminator {
 public:
  Eliminator(CompiledTask& task, std::vector<Step> steps)
      : task_(task), machine_(task), steps_(std::move(steps)) {}

  const std::vector<Step>& run() {
    for (bool shortened = true; shortened && has_time();) {
      shortened = false;
      before_ = task_.initial;
      for (std::size_t i = 0; i < steps_.size() && has_time(); ++i) {
        shortened |= shorten(i);
        machine_.load(before_);
        machine_.apply(steps_[i]);
        before_.assign(machine_.state().begin(), machine_.state().end());
      }
      std::erase_if(steps_, [](const Step& step) { return step.count == 0; });
    }
    return steps_;
  }

  std::uint64_t work() const { return machine_.work; }

 private:
  bool has_time() const { return machine_.work < most_elimination_work; }

  /// Whether the second takes back something that the first adds, and both only add.
  bool undoes(OperatorId first, OperatorId second) const {
    const Operator& a = task_.operators[first];
    const Operator& b = task_.operators[second];
    return !a.increments.empty() && a.increments.size() == a.assignments.size() &&
           std::ranges::equal(a.increments, b.increments, [](GateInput x, GateInput y) {
             return x.gate == y.gate && x.factor == -y.factor;
           });
  }

  bool shorten(std::size_t i) {
    const std::uint32_t count = steps_[i].count;
    for (std::size_t j = i + 1; j < steps_.size() && steps_[i].count > 0 && has_time(); ++j) {
      if (steps_[j].count == 0 || !undoes(steps_[i].op, steps_[j].op)) continue;
      if (!try_without(i, j, std::min(steps_[i].count, steps_[j].count))) break;
    }
    if (steps_[i].count > 0 && !try_without(i, i, steps_[i].count)) {
      // If one repetition cannot be spared, it is seldom that more can.
      for (std::uint32_t cut = 1; cut > 0 && cut < steps_[i].count && has_time();)
        cut = try_without(i, i, cut) ? std::min(2 * cut, steps_[i].count - 1) : cut / 2;
    }
    return steps_[i].count < count;
  }

  /// Takes `cut` repetitions from step `i`, and from step `j` too if that is a later one.
  bool try_without(std::size_t i, std::size_t j, std::uint32_t cut) {
    machine_.load(before_);
    machine_.work += before_.size() / 8;
    counts_.clear();
    for (std::size_t k = i; k < steps_.size(); ++k) {
      const std::uint32_t count = steps_[k].count - (k == i || k == j ? cut : 0);
      counts_.push_back(machine_.apply({steps_[k].op, count}));
    }
    if (!machine_.is_goal()) return false;
    for (std::size_t k = i; k < steps_.size(); ++k) steps_[k].count = counts_[k - i];
    return true;
  }

  const CompiledTask& task_;
  Machine machine_;
  std::vector<Step> steps_;
  std::vector<Word> before_;  // The state before the step that is being shortened.
  std::vector<std::uint32_t> counts_;
};

}  // namespace

ActionPlan without_needless_actions(CompiledTask& task, const ActionPlan& plan,
                                    std::uint64_t& work) {
  if (plan_length(plan) > longest_plan_to_shorten) return plan;
  std::vector<Step> steps;
  for (const PlanStep& step : plan) {
    const auto op = std::ranges::lower_bound(task.operators, step.action, {}, &Operator::action);
    steps.push_back({static_cast<OperatorId>(op - task.operators.begin()),
                     static_cast<std::uint32_t>(step.count)});
  }
  Eliminator eliminator(task, std::move(steps));
  ActionPlan shorter;
  for (const Step& step : eliminator.run())
    append_step(shorter, {task.operators[step.op].action, step.count});
  work += eliminator.work();
  return shorter;
}

}  // namespace ltlrace::planning
