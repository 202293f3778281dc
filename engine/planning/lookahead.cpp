#include "engine/planning/lookahead.h"

#include <algorithm>

namespace ltlrace::planning {
namespace {

constexpr std::size_t most_lookahead_rounds = 300;

}  // namespace

Lookahead::Lookahead(Machine& machine, const Relaxation& relaxation)
    : machine_(machine), relaxation_(relaxation), readers_(machine.task().circuit.size()) {
  const CompiledTask& task = machine.task();
  for (const Operator& op : task.operators) {
    std::vector<GateId>& deletes = deletes_.emplace_back();
    for (const Assignment& assignment : op.assignments) {
      const Gate& value = task.circuit[assignment.value];
      if (task.is_proposition(assignment.variable) && value.kind == GateKind::Constant &&
          value.constant == 0) {
        deletes.push_back(assignment.variable);
      }
    }
  }
}

bool Lookahead::take(RelaxedPlan::Entry& entry, OperatorId op) {
  // Other steps may have done a part of the work for a comparison.
  const bool may_overshoot = relaxation_.kind(entry.purpose) == Relaxation::NodeKind::Fact &&
                             machine_.task().circuit[entry.purpose].kind == GateKind::AtLeast;
  const auto is_served = [&] { return may_overshoot && machine_.holds(entry.purpose); };
  const std::uint32_t most = std::min(entry.step.count, longest_jump);
  std::uint32_t done = 0;
  while (done < most && !is_served() && machine_.apply({op, 1}) > 0) ++done;
  if (done > 0) steps_->push_back({op, done});
  entry.step.count = done == most || is_served() ? 0 : entry.step.count - done;
  return done > 0 || entry.step.count == 0;
}

bool Lookahead::disables_another(OperatorId op) const {
  const std::vector<GateId>& guard = machine_.task().operators[op].guard;
  return std::ranges::any_of(deletes_[op], [&](GateId literal) {
    return readers_[literal] > (std::ranges::count(guard, literal) > 0 ? 1U : 0U);
  });
}

/// Takes all that disable no other ready entry, or else the one that disables the fewest.
bool Lookahead::take_ready() {
  const std::vector<Operator>& operators = machine_.task().operators;
  ready_.clear();
  for (std::size_t i = 0; i < left_.size(); ++i) {
    if (!machine_.can_apply(left_[i].step.op)) continue;
    ready_.push_back(i);
    for (const GateId conjunct : operators[left_[i].step.op].guard) ++readers_[conjunct];
  }
  machine_.work += left_.size();
  bool taken = false;
  for (const std::size_t i : ready_) {
    if (!disables_another(left_[i].step.op)) taken |= take(left_[i], left_[i].step.op);
  }
  if (!taken && !ready_.empty()) {
    const std::size_t mildest = std::ranges::min(ready_, {}, [&](std::size_t i) {
      std::uint32_t readers = 0;
      for (const GateId literal : deletes_[left_[i].step.op])
        readers = std::max(readers, readers_[literal]);
      return readers;
    });
    taken = take(left_[mildest], left_[mildest].step.op);
  }
  for (const std::size_t i : ready_) {
    for (const GateId conjunct : operators[left_[i].step.op].guard) --readers_[conjunct];
  }
  return taken;
}

/// Another operator may achieve the literal for which an entry is there.
bool Lookahead::take_substitute() {
  for (RelaxedPlan::Entry& entry : left_) {
    if (relaxation_.kind(entry.purpose) != Relaxation::NodeKind::Fact) continue;
    const std::vector<OperatorId>& others = relaxation_.achievers(entry.purpose);
    if (others.empty() || machine_.holds(entry.purpose)) continue;
    entry.step.count = 1;
    if (std::ranges::any_of(others, [&](OperatorId op) { return take(entry, op); })) return true;
  }
  return false;
}

void Lookahead::follow(const RelaxedPlan& plan, std::vector<Step>& steps) {
  steps_ = &steps;
  left_ = plan.entries;
  std::ranges::stable_sort(left_, {}, [&](const RelaxedPlan::Entry& entry) {
    return relaxation_.cost(relaxation_.node_of(entry.step.op));
  });
  for (std::size_t round = 0; round < most_lookahead_rounds && !left_.empty(); ++round) {
    if ((!take_ready() && !take_substitute()) || machine_.is_goal()) return;
    std::erase_if(left_, [](const RelaxedPlan::Entry& entry) { return entry.step.count == 0; });
  }
}

}  // namespace ltlrace::planning
