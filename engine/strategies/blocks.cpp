// Plain k-induction on the control-flow graph: no invariant is guessed.
//
// Take an execution with the fewest edges. If none visits k locations or fewer, then its last k + 1
// form a path that passes no edge to `exit` which it could take. So if there is no such path from
// anywhere, there is no execution.
#include <algorithm>
#include <bit>

#include "engine/control/graph_path.h"
#include "engine/control/reduction.h"
#include "engine/logic/simplify.h"
#include "engine/strategies/strategy.h"

namespace ltlrace {
namespace {

/// Many edges make each position of a path costly, so they pay only where they leave no loop.
constexpr ReductionLimits unrolling_limits{
    .control_flow = 200'000, .explicit_values = 100'000, .edges = 24};
/// What the step may cost at first. Each time that it runs out, it gets twice as much.
constexpr std::uint64_t first_step_budget = 1'000'000;

/// The invariant is that no edge to `exit` can be taken.
std::optional<Proof> proof_of(Task& task, Reduction& reduction, std::size_t k) {
  std::vector<Term> invariants(reduction.graph().locations.size(), task.store().boolean(true));
  for (const ControlEdge& edge : reduction.graph().edges) {
    if (edge.to != ControlGraph::exit) continue;
    invariants[edge.from] =
        conjunction(task.store(), {invariants[edge.from], disabled(reduction.commands(), edge)});
  }
  return reduction.proof(invariants, k + 1);
}

}  // namespace

Outcome run_blocks(Task& task, const TransitionSystem& system) {
  // The induction of a certificate counts steps, not blocks.
  ReductionLimits limits = unrolling_limits;
  limits.large_blocks = !task.certify;
  Reduction reduction(task, system, limits);
  if (reduction.outcome()) return *reduction.outcome();
  const auto open = [&](GraphPath::Start start, std::uint64_t budget) {
    return std::make_unique<GraphPath>(
        task, reduction.graph(), start,
        task.solvers.make(
            {.features = system.features, .budget = budget, .many_cases = true, .unrolled = true}));
  };
  const auto base = open(GraphPath::Start::Entry, 0);
  std::uint64_t budget = first_step_budget;
  auto step = open(GraphPath::Start::Anywhere, budget);
  for (std::size_t k = 1;; k += std::max<std::size_t>(1, std::bit_floor(k) / 2)) {
    while (base->length() < k && task.allows(base->length())) base->extend();
    const Verdict exits = base->can_exit();
    if (exits == Verdict::Sat) return reduction.run_along(base->traversals());
    if (exits == Verdict::Unknown) return Outcome::undecided(base->solver());
    if (task.options.on("inductive-step")) {
      while (step->length() <= base->length()) step->extend();
      const Verdict ends = step->can_exit();
      if (ends == Verdict::Unsat) {
        return Outcome::unsat(
            std::to_string(base->length()) + "-induction on the control-flow graph",
            proof_of(task, reduction, base->length()));
      }
      if (ends == Verdict::Unknown) step = open(GraphPath::Start::Anywhere, budget *= 2);
    }
    if (!task.allows(base->length())) return Outcome::bound_reached(*task.bound);
  }
}

}  // namespace ltlrace
