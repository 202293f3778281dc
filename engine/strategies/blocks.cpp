// Plain k-induction on the control-flow graph: no invariant is guessed.
//
// Take an execution with the fewest edges. If none visits k locations or fewer, then its last k + 1
// form a path that passes no edge to `exit` which it could take. So if there is no such path from
// anywhere, there is no execution.
#include "engine/analysis/control/graph_path.h"
#include "engine/analysis/control/reduction.h"
#include "engine/strategies/strategy.h"

namespace ltlrace {
namespace {

/// What one step may cost. Once one has run out, the next waits for twice the depth.
constexpr std::uint64_t inductive_step_budget = 1'000'000;

}  // namespace

Outcome run_blocks(Task& task, const TransitionSystem& system) {
  Reduction reduction(task, system);
  if (reduction.outcome()) return *reduction.outcome();
  const ControlGraph& graph = reduction.graph();
  GraphPath base(task, graph, GraphPath::Start::Entry,
                 task.solvers.make({.features = system.features, .many_cases = true}));
  GraphPath step(
      task, graph, GraphPath::Start::Anywhere,
      task.solvers.make(
          {.features = system.features, .budget = inductive_step_budget, .many_cases = true}));
  for (std::size_t step_due = 1; task.allows(base.length() - 1); base.extend()) {
    const Verdict exits = base.can_exit();
    if (exits == Verdict::Sat) return reduction.run_along(base.traversals());
    if (exits == Verdict::Unknown) return Outcome::undecided(base.solver());
    if (!task.options.on("inductive-step") || base.length() < step_due) continue;
    while (step.length() <= base.length()) step.extend();
    const Verdict ends = step.can_exit();
    if (ends == Verdict::Unsat) {
      return Outcome::unsat(std::to_string(base.length()) + "-induction on the control-flow graph");
    }
    step_due = 2 * base.length();
  }
  return Outcome::bound_reached(*task.bound);
}

}  // namespace ltlrace
