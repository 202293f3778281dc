#include "engine/control/graph.h"

#include <algorithm>
#include <set>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// The locations that can be reached from `origin`, along the edges or against them.
std::vector<bool> connected(const ControlGraph& graph, std::size_t origin, bool forward) {
  std::vector<std::vector<std::size_t>> neighbours(graph.locations.size());
  for (const ControlEdge& edge : graph.edges) {
    neighbours[forward ? edge.from : edge.to].push_back(forward ? edge.to : edge.from);
  }
  std::vector<bool> found(graph.locations.size());
  for (std::vector<std::size_t> stack{origin}; !stack.empty();) {
    const std::size_t location = stack.back();
    stack.pop_back();
    if (found[location]) continue;
    found[location] = true;
    stack.insert(stack.end(), neighbours[location].begin(), neighbours[location].end());
  }
  return found;
}

std::vector<std::set<Term>> live_variables(const Commands& commands, const ControlGraph& graph) {
  std::vector<std::vector<std::size_t>> incoming(graph.locations.size());
  std::vector<std::pair<std::size_t, Term>> needed;  // A term of an edge.
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    incoming[graph.edges[i].to].push_back(i);
    needed.emplace_back(i, graph.edges[i].command.guard);
  }
  std::vector<std::set<Term>> live(graph.locations.size());
  std::vector<std::unordered_set<Term>> seen(graph.locations.size());
  while (!needed.empty()) {
    const std::size_t from = graph.edges[needed.back().first].from;
    const Term root = needed.back().second;
    needed.pop_back();
    if (from == ControlGraph::entry) continue;
    const auto done = [&](Term term) {
      return !term.has(Trait::Variable) || seen[from].contains(term);
    };
    post_order(root, done, [&](Term term) {
      seen[from].insert(term);
      if (!term.is(Kind::Variable) || commands.is_local(term)) return;
      live[from].insert(term);
      for (const std::size_t i : incoming[from]) {
        needed.emplace_back(i, graph.edges[i].command.updates.at(term));
      }
    });
  }
  return live;
}

bool stutters(const ControlEdge& edge) {
  const auto kept = [](const auto& update) { return update.first == update.second; };
  return edge.from == edge.to && std::ranges::all_of(edge.command.updates, kept);
}

}  // namespace

std::vector<std::vector<std::size_t>> ControlGraph::outgoing() const {
  std::vector<std::vector<std::size_t>> lists(locations.size());
  for (std::size_t i = 0; i < edges.size(); ++i) lists[edges[i].from].push_back(i);
  return lists;
}

std::vector<std::size_t> ControlGraph::inner_locations() const {
  std::set<std::size_t> touched;
  for (const ControlEdge& edge : edges) touched.insert({edge.from, edge.to});
  return {touched.upper_bound(exit), touched.end()};
}

ControlGraph single_location(Commands& commands, const Reachability& problem) {
  TermStore& store = commands.store();
  TermMap as_first;
  TermMap as_next;
  Assignment updates;
  for (Term variable : problem.state) {
    const Term chosen =
        store.fresh(Role::Variable, variable.symbol().name() + "_next", variable.sort());
    updates.emplace(variable, chosen);
    as_first.emplace(variable, chosen);
    as_next.emplace(store.make(Kind::Next, {variable}), chosen);
  }
  ControlGraph graph;
  const std::size_t inner = graph.locations.size();
  graph.locations.push_back({{}, {}, problem.state});
  graph.edges = {{ControlGraph::entry, inner, commands.under({problem.initial, updates}, as_first)},
                 {inner, inner, commands.under({problem.step, updates}, as_next)},
                 {inner, ControlGraph::exit, {problem.last, {}}}};
  std::erase_if(graph.edges, [](const ControlEdge& e) { return e.command.guard.is(Kind::False); });
  return graph;
}

void slice(Commands& commands, ControlGraph& graph) {
  std::erase_if(graph.edges, [](const ControlEdge& e) { return e.command.guard.is(Kind::False); });
  const std::vector<bool> reached = connected(graph, ControlGraph::entry, true);
  const std::vector<bool> reaches = connected(graph, ControlGraph::exit, false);
  for (const std::size_t location : graph.inner_locations()) {
    if (reached[location] && !reaches[location])
      graph.dead_ends.push_back(graph.locations[location]);
  }
  std::erase_if(graph.edges,
                [&](const ControlEdge& e) { return !reached[e.from] || !reaches[e.to]; });
  const std::vector<std::set<Term>> live = live_variables(commands, graph);
  for (std::size_t i = 0; i < live.size(); ++i) {
    graph.locations[i].live.assign(live[i].begin(), live[i].end());
  }
  for (ControlEdge& edge : graph.edges) {
    std::erase_if(edge.command.updates,
                  [&](const auto& u) { return !live[edge.to].contains(u.first); });
  }
}

bool drop_stuttering(ControlGraph& graph) { return std::erase_if(graph.edges, stutters) > 0; }

bool drop_final_stuttering(Commands& commands, ControlGraph& graph) {
  std::map<std::size_t, ControlLocation> final;
  for (const ControlEdge& edge : graph.edges) {
    if (stutters(edge)) final.emplace(edge.from, graph.locations[edge.from]);
  }
  for (const ControlEdge& edge : graph.edges) {
    if (!final.contains(edge.from) || stutters(edge)) continue;
    if (edge.to == ControlGraph::exit && edge.steps == 1) {
      final.at(edge.from).facts.push_back(disabled(commands, edge));
    } else {
      final.erase(edge.from);
    }
  }
  for (const auto& [index, location] : final) graph.dead_ends.push_back(location);
  return std::erase_if(graph.edges, [&](const ControlEdge& e) {
           return stutters(e) && final.contains(e.from);
         }) > 0;
}

Term disabled(Commands& commands, const ControlEdge& edge) {
  std::vector<Term> locals = subterms(edge.command.guard);
  std::erase_if(locals, [&](Term term) { return !commands.is_local(term); });
  return for_all_values(commands.store(), negation(commands.store(), edge.command.guard), locals);
}

}  // namespace ltlrace
