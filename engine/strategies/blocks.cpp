// Plain k-induction on the control-flow graph: no invariant is guessed, but in a race it takes
// those of the others.
//
// Take an execution with the fewest edges. If none visits k locations or fewer, then its last k + 1
// form a path that passes no edge to `exit` which it could take. So if there is no such path from
// anywhere, there is no execution.
#include <algorithm>

#include "engine/control/graph_path.h"
#include "engine/control/reduction.h"
#include "engine/control/shared_at_locations.h"
#include "engine/logic/simplify.h"
#include "engine/search/inductive_step.h"
#include "engine/strategies/library_options.h"
#include "engine/strategies/strategy.h"

namespace ltlrace {
namespace {

/// Many edges make each position of a path costly, so they pay only where they leave no loop.
constexpr ReductionLimits unrolling_limits{
    .control_flow = 200'000, .explicit_values = 100'000, .edges = 24};
/// What the step may cost at first.
constexpr std::uint64_t first_step_budget = 1'000'000;

/// It adds to the invariants that no edge to `exit` can be taken.
std::optional<Proof> proof_of(Task& task, Reduction& reduction, std::vector<Term> invariants,
                              std::size_t k) {
  for (const ControlEdge& edge : reduction.graph().edges) {
    if (edge.to != ControlGraph::exit) continue;
    invariants[edge.from] =
        conjunction(task.store(), {invariants[edge.from], disabled(reduction.commands(), edge)});
  }
  return reduction.proof(invariants, k + 1);
}

}  // namespace

Outcome run_blocks(Task& task, const TransitionSystem& system, const Options& options) {
  ReductionLimits limits = unrolling_limits;
  limits.blocks_in_loops = !options.certify();  // The induction of a certificate counts steps.
  Reduction reduction(task, system, reduction_options(options, limits));
  if (reduction.outcome()) return *reduction.outcome();
  GraphPath base(task, reduction, GraphPath::Start::Entry);
  SharedAtLocations shared(task, reduction);
  std::vector<Term> known(reduction.graph().locations.size(), task.store().boolean(true));
  const auto open = [&](std::uint64_t scale) {
    auto path = std::make_unique<GraphPath>(task, reduction, GraphPath::Start::Anywhere,
                                            scale * first_step_budget);
    path->assume(known);
    return path;
  };
  InductiveStep step(open, 1);
  const auto prove =
      [&, wanted = options.on("inductive-step")](std::size_t k) -> std::optional<Outcome> {
    if (!wanted) return std::nullopt;
    if (shared.take(known) ? step.strengthen(open, k) != Verdict::Unsat : !step.holds(k))
      return std::nullopt;
    return Outcome::unsat(std::to_string(k) + "-induction on the control-flow graph",
                          proof_of(task, reduction, known, k));
  };
  return search_bounds(task, base, {.next_bound = next_induction_depth, .prove = prove});
}

}  // namespace ltlrace
