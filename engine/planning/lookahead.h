// Executes as much of a relaxed plan as can be executed (Vidal, ICAPS 2004).
#pragma once

#include <cstdint>
#include <vector>

#include "engine/planning/relaxed_plan.h"

namespace ltlrace::planning {

/// The most repetitions of an operator in one move of the search.
inline constexpr std::uint32_t longest_jump = 10'000;

class Lookahead {
 public:
  Lookahead(Machine& machine, const Relaxation& relaxation);

  /// Appends the steps that it could take, and leaves the machine in the state after them.
  void follow(const RelaxedPlan& plan, std::vector<Step>& steps);

 private:
  bool take(RelaxedPlan::Entry& entry, OperatorId op);
  bool take_ready();
  bool take_substitute();
  bool disables_another(OperatorId op) const;

  Machine& machine_;
  const Relaxation& relaxation_;
  /// For each operator, the literals that it makes false.
  std::vector<std::vector<GateId>> deletes_;
  /// For each gate, how many of the ready entries have it in their guards.
  std::vector<std::uint32_t> readers_;
  std::vector<RelaxedPlan::Entry> left_;
  std::vector<std::size_t> ready_;
  std::vector<Step>* steps_ = nullptr;
};

}  // namespace ltlrace::planning
