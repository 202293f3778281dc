#include "engine/arrays/cell_abstraction.h"

#include <algorithm>

#include "engine/arrays/ackermann.h"
#include "engine/arrays/ranges.h"
#include "engine/logic/simplify.h"
#include "engine/search/recheck.h"

namespace ltlrace {
namespace {

Term replaced(TermStore& store, Term term, const Assignment& values) {
  return PartialEvaluator(store, {values.begin(), values.end()})(term);
}

}  // namespace

CellAbstraction::CellAbstraction(Task& task, const Commands& commands, const ControlGraph& graph)
    : task_(task), store_(task.store()), concrete_(graph), selects_(graph.locations.size()) {
  EdgeAccesses accesses;
  for (const ControlEdge& edge : graph.edges) accesses.emplace_back(commands, edge);
  prophecy_ = choose_prophecy(commands, graph, accesses);
  ranges_ = cell_ranges(store_, graph, accesses, prophecy_);
  for (const Term variable : prophecy_.variables)
    guesses_[variable] = store_.fresh(Role::Variable, "guess", variable.sort());
  abstract_.locations = graph.locations;
  std::vector<Term> state;
  for (const std::size_t location : graph.inner_locations()) {
    std::vector<Term>& live = abstract_.locations[location].live;
    std::erase_if(live, [](Term variable) { return variable.sort().is_array(); });
    for (const Term variable : prophecy_.variables) live.push_back(guesses_.at(variable));
    for (const auto& [array, index] : prophecy_.cells[location]) {
      live.push_back(store_.fresh(Role::Variable, "cell", array.sort().element()));
      selects_[location][live.back()] =
          store_.make(Kind::Select, {array, PartialEvaluator(store_, guesses_)(index)});
    }
    for (Term& range : ranges_[location]) range = PartialEvaluator(store_, guesses_)(range);
    state.insert(state.end(), live.begin(), live.end());
  }
  commands_.emplace(store_, task.effort, state);
  for (std::size_t i = 0; i < graph.edges.size(); ++i)
    abstract_.edges.push_back({graph.edges[i].from, graph.edges[i].to, abstract_command(i)});
}

Command CellAbstraction::abstract_command(std::size_t number) {
  const ControlEdge& edge = concrete_.edges[number];
  std::vector<Term> parts{edge.command.guard};
  for (const auto& [variable, term] : prophecy_.predicted[number])
    parts.push_back(equality(store_, guesses_.at(variable), term));
  Assignment updates = edge.command.updates;
  for (const Term variable : prophecy_.variables) {
    if (edge.to == ControlGraph::exit) break;
    const Term guess = guesses_.at(variable);
    const bool first = edge.from == ControlGraph::entry;
    updates[guess] = first ? store_.fresh(Role::Variable, "guess", guess.sort()) : guess;
  }
  const Assignment concrete = updates;
  for (const auto& [cell, select] : selects_[edge.to])
    updates[cell] = replaced(store_, select, concrete);
  std::erase_if(updates, [&](const auto& update) {
    return update.first.sort().is_array() && concrete.contains(update.first);
  });
  Command command{conjunction(store_, parts), std::move(updates)};
  AckermannReduction without_arrays(store_, command.terms(), selects_[edge.from]);
  command.guard = without_arrays(command.guard);
  for (auto& [variable, update] : command.updates) update = without_arrays(update);
  return command;
}

// For all values of the guesses, the invariant after an edge follows from that before it with the
// same values. Before an edge to `exit`, it is needed only with the predicted ones.
std::optional<std::vector<Term>> CellAbstraction::quantified(const std::vector<Term>& invariants) {
  std::vector<Term> ground;
  for (std::size_t location = 0; location < invariants.size(); ++location)
    ground.push_back(replaced(store_, invariants[location], selects_[location]));
  ground[ControlGraph::entry] = store_.boolean(true);
  ground[ControlGraph::exit] = store_.boolean(false);
  std::vector<Term> violations;
  for (std::size_t i = 0; i < concrete_.edges.size(); ++i) {
    const ControlEdge& edge = concrete_.edges[i];
    Assignment instance;
    for (const auto& [variable, term] : prophecy_.predicted[i])
      instance[guesses_.at(variable)] = term;
    const Term after = replaced(store_, ground[edge.to], edge.command.updates);
    violations.push_back(conjunction(store_, {replaced(store_, ground[edge.from], instance),
                                              edge.command.guard, negation(store_, after)}));
  }
  if (!all_unsatisfiable(task_, violations)) return std::nullopt;
  std::vector<Term> guesses;
  for (const Term variable : prophecy_.variables) guesses.push_back(guesses_.at(variable));
  for (Term& invariant : ground) invariant = for_all_values(store_, invariant, guesses);
  return ground;
}

}  // namespace ltlrace
