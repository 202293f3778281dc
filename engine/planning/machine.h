// One state of a compiled task, in which gates are evaluated and operators applied. All is exact.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/planning/compiled_task.h"

namespace ltlrace::planning {

class Machine {
 public:
  /// It starts in the initial state.
  explicit Machine(CompiledTask& task);

  const CompiledTask& task() const { return task_; }
  std::span<const Word> state() const { return {values_.data(), task_.variables.size()}; }
  /// For the caller to change, before anything is evaluated again.
  std::span<Word> edit() {
    ++now_;
    return {values_.data(), task_.variables.size()};
  }
  void load(std::span<const Word> state) { std::ranges::copy(state, edit().begin()); }

  Word value(GateId gate) { return is_known(gate) ? values_[gate] : evaluate(gate); }
  bool holds(GateId gate) { return value(gate) != 0; }
  double approximate(GateId gate) { return circuit_.words.approximate(value(gate)); }
  bool is_goal() { return all_hold(task_.goals); }
  bool can_apply(OperatorId op) { return all_hold(task_.operators[op].guard); }
  /// Stops early at a state in which the guard fails. Returns how often it has applied the
  /// operator.
  std::uint32_t apply(Step step);

  /// Gates evaluated and values assigned so far.
  std::uint64_t work = 0;

 private:
  struct Frame {
    GateId gate;
    std::uint32_t next;
  };

  bool is_known(GateId gate) const { return stamps_[gate] >= now_; }
  bool all_hold(const std::vector<GateId>& gates) {
    return std::ranges::all_of(gates, [&](GateId gate) { return holds(gate); });
  }
  Word evaluate(GateId root);
  bool settle(Frame& frame);
  Word compute(const Gate& gate, std::span<const GateInput> inputs);
  Word sum(const Gate& gate, std::span<const GateInput> inputs);
  Word compute_exactly(const Gate& gate, std::span<const GateInput> inputs);

  const CompiledTask& task_;
  Circuit& circuit_;
  std::vector<Word> values_;
  /// A gate's value is valid until `now_` passes its stamp.
  std::vector<std::uint64_t> stamps_;
  std::uint64_t now_ = 1;
  std::vector<Frame> frames_;
  std::vector<Word> results_;
};

}  // namespace ltlrace::planning
