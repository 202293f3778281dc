// The state at position k has index k + 1, and the locals of an edge have the index of its source.
#include "engine/control/graph_path.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {

GraphPath::GraphPath(Task& task, Reduction& reduction, Start start, std::uint64_t budget)
    : store_(task.store()),
      reduction_(reduction),
      graph_(reduction.graph()),
      unroller_(store_, task.effort),
      solver_(task.solvers.make({.features = reduction.features(),
                                 .budget = budget,
                                 .many_cases = true,
                                 .unrolled = true})),
      stops_early_(start == Start::Entry) {}

void GraphPath::begin() {
  if (stops_early_) {
    add_edges({{ControlGraph::entry, store_.boolean(true)}});
    return;
  }
  Locations& first = at_.emplace_back();
  for (const std::size_t location : graph_.inner_locations())
    first[location] =
        invariants_.empty() ? store_.boolean(true) : unroller_.at(invariants_[location], 1);
}

void GraphPath::add_edges(const Locations& sources) {
  const std::size_t index = at_.size();
  std::vector<Choice>& choices = choices_.emplace_back();
  std::map<std::size_t, std::vector<Term>> arrivals;
  std::vector<Term> all;
  for (const ControlEdge& edge : graph_.edges) {
    if (edge.to == ControlGraph::exit || !sources.contains(edge.from)) continue;
    std::vector<Term> parts{sources.at(edge.from), unroller_.at(edge.command.guard, index)};
    for (const auto& [variable, update] : edge.command.updates) {
      parts.push_back(equality(store_, store_.stepped(variable.symbol(), index + 1),
                               unroller_.at(update, index)));
    }
    choices.push_back({&edge, conjunction(store_, parts)});
    arrivals[edge.to].push_back(choices.back().taken);
    all.push_back(choices.back().taken);
  }
  all.push_back(stopped());
  solver_->add(disjunction(store_, all));
  Locations targets;
  for (const auto& [location, ways] : arrivals) {
    targets[location] = arrivals.size() == 1 ? store_.boolean(true) : disjunction(store_, ways);
  }
  at_.push_back(std::move(targets));
}

Term GraphPath::exits() {
  std::vector<Term> ways;
  for (const ControlEdge& edge : graph_.edges) {
    if (edge.to != ControlGraph::exit || !at_.back().contains(edge.from)) continue;
    ways.push_back(conjunction(
        store_, {at_.back().at(edge.from), unroller_.at(edge.command.guard, states())}));
  }
  return disjunction(store_, ways);
}

Term GraphPath::stopped() const {
  if (!stops_early_ || asked_ >= exits_.size()) return store_.boolean(false);
  return disjunction(store_, {exits_.begin() + static_cast<std::ptrdiff_t>(asked_), exits_.end()});
}

Verdict GraphPath::can_end() {
  const Term earlier = stopped();
  const Verdict verdict = solver_->check({disjunction(store_, {earlier, exits()})});
  if (verdict != Verdict::Unsat) return verdict;
  solver_->add(negation(store_, earlier));
  asked_ = states();
  return verdict;
}

void GraphPath::extend() {
  if (at_.empty()) return begin();
  exits_.push_back(exits());
  Locations sources = at_.back();
  for (const ControlEdge& edge : graph_.edges) {
    if (edge.to != ControlGraph::exit || !sources.contains(edge.from)) continue;
    const Term stays = negation(store_, unroller_.at(edge.command.guard, states()));
    sources[edge.from] = conjunction(store_, {sources[edge.from], stays});
  }
  add_edges(sources);
}

std::vector<Traversal> GraphPath::traversals() {
  const auto holds = [&](Term formula) { return solver_->holds(formula); };
  std::size_t last = asked_;
  while (last < exits_.size() && !holds(exits_[last])) ++last;
  const auto leaves = [&](const ControlEdge& edge) {
    return edge.to == ControlGraph::exit && at_[last].contains(edge.from) &&
           holds(at_[last].at(edge.from)) && holds(unroller_.at(edge.command.guard, last + 1));
  };
  std::vector<Traversal> path{{&*std::ranges::find_if(graph_.edges, leaves), {}}};
  for (std::size_t index = last + 1; index > 0; --index) {
    const std::size_t location = path.back().edge->from;
    const auto arrives = [&](const Choice& c) { return c.edge->to == location && holds(c.taken); };
    Traversal& traversal = path.emplace_back();
    traversal.edge = std::ranges::find_if(choices_[index - 1], arrives)->edge;
    for (Term variable : graph_.locations[location].live) {
      const Value value = solver_->value(store_.stepped(variable.symbol(), index));
      traversal.values.emplace(variable, value_term(store_, value, variable.sort()));
    }
  }
  std::reverse(path.begin(), path.end());
  return path;
}

}  // namespace ltlrace
