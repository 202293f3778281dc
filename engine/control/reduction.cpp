#include "engine/control/reduction.h"

#include <algorithm>

#include "engine/control/cases.h"
#include "engine/control/unfold.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// What the solver may spend on ruling out one edge.
constexpr std::uint64_t edge_budget = 50'000;
/// A program counter shares the step out among the edges. Other propositions mostly copy it.
constexpr std::size_t most_coarse_growth = 4;
/// However large the step is, following values may cost as much as reading it so many times.
constexpr std::uint64_t least_explicit_passes = 64;

std::size_t size_of(const ControlGraph& graph) {
  std::size_t size = 0;
  for (const ControlEdge& edge : graph.edges) size += subterms(edge.command.guard).size();
  return size;
}

}  // namespace

Term describe(TermStore& store, const ControlLocation& location) {
  std::vector<Term> parts = location.facts;
  for (const auto& [variable, value] : location.fixed)
    parts.push_back(equality(store, variable, value));
  return conjunction(store, parts);
}

Reduction::Reduction(Task& task, const TransitionSystem& system, const ReductionOptions& options)
    : task_(task),
      system_(system),
      options_(options),
      problem_(as_reachability(task.store(), system)),
      commands_(task.store(), task.effort, problem_.state),
      solver_(task.solvers.make(
          {.features = features(), .budget = edge_budget, .many_cases = true, .unrolled = true})),
      graph_(single_location(commands_, problem_)) {
  const ReductionLimits& limits = options.limits;
  for (ControlEdge& edge : graph_.edges) edge.command = commands_.simplify(edge.command);
  compress(graph_, false);
  const ControlGraph single = graph_;
  std::optional<ControlGraph> unfolded = control_flow(single, limits.control_flow);
  if (unfolded) slice(commands_, *unfolded);
  graph_ = finished(unfolded.value_or(single), limits.blocks_in_loops);
  // Following values pays only where it unrolls every loop.
  if (options_.explicit_values && !graph_.inner_locations().empty()) {
    const std::uint64_t budget =
        std::max<std::uint64_t>(limits.explicit_values, least_explicit_passes * size_of(single));
    auto unrolled =
        unfold(task, commands_, *solver_, unfolded.value_or(single), {{}, true, budget});
    if (unrolled) compress(*unrolled, true);
    if (unrolled && unrolled->inner_locations().empty()) graph_ = std::move(*unrolled);
  }
  if (unfolded && !graph_.inner_locations().empty() && graph_.edges.size() > limits.edges)
    graph_ = finished(single, limits.blocks_in_loops);
  decide_direct_edges();
}

ControlGraph Reduction::finished(ControlGraph graph, bool in_blocks) {
  compress(graph, in_blocks);
  return graph;
}

std::optional<ControlGraph> Reduction::control_flow(const ControlGraph& single,
                                                    std::uint64_t budget) {
  if (!options_.control_flow) return std::nullopt;
  if (options_.coarse) return coarse_control_flow(single, budget);
  const std::set<Term> enumerated = enumerated_variables(problem_);
  std::set<Term> all = enumerated;
  for (Term variable : problem_.state) {
    if (variable.sort().is_bool()) all.insert(variable);
  }
  for (const std::set<Term>* split : {&std::as_const(all), &enumerated}) {
    if (split->empty() || (split == &enumerated && all == enumerated)) break;
    auto graph = unfold(task_, commands_, *solver_, single, {*split, false, budget});
    if (graph) return graph;
  }
  return std::nullopt;
}

std::optional<ControlGraph> Reduction::coarse_control_flow(const ControlGraph& single,
                                                           std::uint64_t budget) {
  std::set<Term> declared;
  std::set<Term> all;
  for (Term variable : problem_.state) {
    if (std::ranges::count(problem_.enumerations, variable) > 0) declared.insert(variable);
    if (variable.sort().is_bool() || declared.contains(variable)) all.insert(variable);
  }
  for (const std::set<Term>* split : {&all, &declared}) {
    if (split->empty() || (split == &declared && all == declared)) break;
    auto graph = unfold(task_, commands_, *solver_, single, {*split, false, budget, false});
    if (!graph) continue;
    slice(commands_, *graph);
    if (size_of(*graph) <= most_coarse_growth * size_of(single)) return graph;
  }
  return std::nullopt;
}

void Reduction::compress(ControlGraph& graph, bool in_blocks) {
  for (bool changed = true; changed;) {
    slice(commands_, graph);
    if (drop_loops(graph)) continue;
    if (in_blocks && options_.large_blocks) merge_blocks(commands_, graph);
    changed = drop_loops(graph) ||
              (options_.implied_guards && drop_implied_guards(commands_, *solver_, graph));
  }
}

bool Reduction::drop_loops(ControlGraph& graph) {
  return options_.keep_stuttering ? drop_final_stuttering(commands_, graph)
                                  : drop_stuttering(graph);
}

// A run is in one of these locations at least once in each block.
std::optional<Proof> Reduction::proof(const std::vector<Term>& invariants, std::size_t depth) {
  if (!options_.keep_stuttering) return std::nullopt;
  TermStore& store = task_.store();
  std::vector<Term> places;
  for (const std::size_t location : graph_.inner_locations()) {
    places.push_back(
        conjunction(store, {describe(store, graph_.locations[location]), invariants[location]}));
  }
  for (const ControlLocation& end : graph_.dead_ends) places.push_back(describe(store, end));
  std::size_t longest = 1;
  for (const Block& block : graph_.blocks) {
    if (block.between) longest = std::max(longest, block.first.steps + block.second.steps);
  }
  return Proof{.invariant = system_invariant(store, system_, problem_, disjunction(store, places)),
               .depth = depth,
               .period = longest};
}

void Reduction::decide_direct_edges() {
  const auto direct = [](const ControlEdge& edge) {
    return edge.from == ControlGraph::entry && edge.to == ControlGraph::exit;
  };
  solver_ = task_.solvers.make({.features = features(), .many_cases = true, .unrolled = true});
  for (const ControlEdge& edge : graph_.edges) {
    if (!direct(edge)) continue;
    for (Term own : guard_cases(commands_, edge.command.guard)) {
      solver_->push();
      solver_->add(own);
      const Verdict verdict = solver_->check();
      if (verdict == Verdict::Sat) outcome_ = Outcome::sat(run_along({{&edge, {}}}));
      if (verdict == Verdict::Unknown) outcome_ = Outcome::undecided(*solver_);
      if (outcome_) return;
      solver_->pop();
    }
  }
  std::erase_if(graph_.edges, direct);
  if (graph_.edges.empty())
    outcome_ = Outcome::unsat("no path of the control-flow graph can be executed", proof({}));
}

Witness Reduction::run_along(const std::vector<Traversal>& path) {
  Witness witness = execute(task_, commands_, problem_, graph_, path);
  if (task_.allows(witness.length - 1)) return witness;
  throw Unsupported("the model that was found exceeds the bound", UnknownCause::Incomplete);
}

}  // namespace ltlrace
