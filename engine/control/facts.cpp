// What every edge to a location brings about holds whenever an execution is there, so the edges
// from it may take it for granted. Fewer variables are then live.
#include <algorithm>
#include <set>

#include "engine/control/graph.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// Drops the candidates that the edge may leave false.
void keep_implied(TermStore& store, Solver& solver, const Command& command,
                  std::set<Term>& candidates) {
  PartialEvaluator after(store, {command.updates.begin(), command.updates.end()});
  const std::vector<Term> parts = operands(command.guard, Kind::And);
  const std::unordered_set<Term> asserted(parts.begin(), parts.end());
  std::vector<Term> open;
  for (Term candidate : candidates) {
    if (!asserted.contains(after(candidate)) && !after(candidate).is(Kind::True))
      open.push_back(candidate);
  }
  if (open.empty()) return;
  solver.push();
  solver.add(command.guard);
  while (!open.empty()) {
    const Verdict fails = solver.check({negation(store, after(conjunction(store, open)))});
    if (fails == Verdict::Unsat) break;
    std::erase_if(open, [&](Term candidate) {
      const bool holds = fails == Verdict::Sat && solver.holds(after(candidate));
      return !holds && candidates.erase(candidate) > 0;
    });
  }
  solver.pop();
}

}  // namespace

bool drop_implied_guards(Commands& commands, Solver& solver, ControlGraph& graph) {
  TermStore& store = commands.store();
  std::vector<std::set<Term>> implied(graph.locations.size());
  TermTable<char> reads_local;  // 1 for no, 2 for yes.
  const auto note = [&](Term term) {
    char reads = commands.is_local(term) ? 2 : 1;
    for (Term child : term.children()) reads = std::max(reads, reads_local[child]);
    reads_local[term] = reads;
  };
  for (const ControlEdge& edge : graph.edges) {
    if (edge.from == ControlGraph::entry) continue;
    for (Term part : operands(edge.command.guard, Kind::And)) {
      post_order(
          part, [&](Term term) { return reads_local[term] != 0; }, note);
      if (reads_local[part] == 1) implied[edge.from].insert(part);
    }
  }
  for (const ControlEdge& edge : graph.edges)
    keep_implied(store, solver, edge.command, implied[edge.to]);
  bool any = false;
  for (ControlEdge& edge : graph.edges) {
    std::vector<Term> parts = operands(edge.command.guard, Kind::And);
    if (std::erase_if(parts, [&](Term part) { return implied[edge.from].contains(part); }) == 0)
      continue;
    edge.command.guard = conjunction(store, parts);
    any = true;
  }
  for (std::size_t i = 0; i < implied.size(); ++i) {
    std::vector<Term>& facts = graph.locations[i].facts;
    facts.insert(facts.end(), implied[i].begin(), implied[i].end());
  }
  return any;
}

}  // namespace ltlrace
