#include "engine/analysis/control/reduction.h"

#include <algorithm>

#include "engine/analysis/control/unfold.h"
#include "engine/analysis/path.h"

namespace ltlrace {
namespace {

/// What one unfolding may cost, and what the solver may spend on ruling out one of its edges.
constexpr std::uint64_t unfolding_budget = 8'000'000;
constexpr std::uint64_t edge_budget = 50'000;

}  // namespace

Reduction::Reduction(Task& task, const TransitionSystem& system)
    : task_(task),
      features_(system.features),
      problem_(as_reachability(task.store(), system)),
      commands_(task.store(), task.effort, problem_.state),
      solver_(task.solvers.make({features_, edge_budget})),
      graph_(single_location(commands_, problem_)) {
  for (ControlEdge& edge : graph_.edges) edge.command = commands_.simplify(edge.command);
  compress(graph_, false);
  if (auto unfolded = control_flow(graph_)) graph_ = std::move(*unfolded);
  slice(commands_, graph_);
  // Following values pays only where it unrolls every loop.
  std::optional<ControlGraph> unrolled = graph_;
  if (task.options.on("conditional-updates")) {
    for (ControlEdge& edge : graph_.edges) {
      edge.command = commands_.simplify(edge.command, Definitions::Conditional);
    }
  }
  compress(graph_, true);
  if (task.options.on("explicit-values") && !graph_.inner_locations().empty()) {
    unrolled = unfold(task, commands_, *solver_, *unrolled, {{}, true, unfolding_budget});
    if (unrolled) compress(*unrolled, true);
    if (unrolled && unrolled->inner_locations().empty()) graph_ = std::move(*unrolled);
  }
  decide_direct_edges();
}

std::optional<ControlGraph> Reduction::control_flow(const ControlGraph& single) {
  if (!task_.options.on("control-flow")) return std::nullopt;
  const std::set<Term> enumerated = enumerated_variables(problem_);
  std::set<Term> all = enumerated;
  for (Term variable : problem_.state) {
    if (variable.sort().is_bool()) all.insert(variable);
  }
  for (const std::set<Term>* split : {&std::as_const(all), &enumerated}) {
    if (split->empty() || (split == &enumerated && all == enumerated)) break;
    auto graph = unfold(task_, commands_, *solver_, single, {*split, false, unfolding_budget});
    if (graph) return graph;
  }
  return std::nullopt;
}

void Reduction::compress(ControlGraph& graph, bool in_blocks) {
  for (bool changed = true; changed;) {
    slice(commands_, graph);
    if (drop_stuttering(graph)) continue;
    if (in_blocks && task_.options.on("large-blocks")) merge_blocks(commands_, graph);
    changed =
        drop_stuttering(graph) ||
        (task_.options.on("equal-variables") && merge_equal_variables(commands_, graph)) ||
        (task_.options.on("implied-guards") && drop_implied_guards(commands_, *solver_, graph));
  }
}

void Reduction::decide_direct_edges() {
  const auto direct = [](const ControlEdge& edge) {
    return edge.from == ControlGraph::entry && edge.to == ControlGraph::exit;
  };
  solver_ = task_.solvers.make({features_});
  for (const ControlEdge& edge : graph_.edges) {
    if (!direct(edge)) continue;
    solver_->push();
    solver_->add(commands_.simplify(edge.command).guard);
    const Verdict verdict = solver_->check();
    if (verdict == Verdict::Sat) outcome_ = run_along({{&edge, {}}});
    if (verdict == Verdict::Unknown) outcome_ = Outcome::undecided(*solver_);
    if (outcome_) return;
    solver_->pop();
  }
  std::erase_if(graph_.edges, direct);
  if (graph_.edges.empty())
    outcome_ = Outcome::unsat("no path of the control-flow graph can be executed");
}

Outcome Reduction::run_along(const std::vector<Traversal>& path) {
  Witness witness = execute(task_, commands_, problem_, graph_, path);
  if (task_.allows(witness.length - 1)) return Outcome::sat(std::move(witness));
  return Outcome::unknown(UnknownCause::Incomplete, "the model that was found exceeds the bound");
}

}  // namespace ltlrace
