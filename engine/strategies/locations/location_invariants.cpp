// Each candidate starts as False. While an edge leads from within its source's candidate to a state
// outside its target's, that state is a sample, and the target's weakens to cover it. When no edge
// does, the candidates are inductive.
#include "engine/strategies/locations/location_invariants.h"

#include <algorithm>
#include <deque>

#include "engine/error.h"
#include "engine/invariants/directions.h"
#include "engine/invariants/search.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::uint64_t location_search_budget = 1'500'000;
constexpr std::size_t most_location_atoms = 12;

/// The formula that the edge can be taken from within `before` to outside `after`.
Term escape(TermStore& store, const ControlEdge& edge, Term before, Term after) {
  const Assignment& updates = edge.command.updates;
  const Term kept = PartialEvaluator(store, {updates.begin(), updates.end()})(after);
  return conjunction(store, {before, edge.command.guard, negation(store, kept)});
}

Features features_of_graph(const ControlGraph& graph) {
  std::vector<Term> roots;
  for (const ControlEdge& edge : graph.edges) {
    std::ranges::copy(edge.command.terms(), std::back_inserter(roots));
  }
  return features_of(roots);
}

class LocationSearch {
 public:
  LocationSearch(Task& task, const Commands& commands, const ControlGraph& graph,
                 const Template& shape, const LocationInvariants& known)
      : task_(task),
        store_(task.store()),
        graph_(graph),
        known_(known),
        current_(known),
        solver_(task.solvers.make({features_of_graph(graph), task.solvers.query_budget()})) {
    read_comparisons(commands);
    for (const std::size_t location : graph.inner_locations()) {
      const Vocabulary& words = vocabularies_[location] =
          vocabulary(graph.locations[location], shape);
      candidates_.try_emplace(location, store_, words, shape.partition, shape.congruences);
      current_[location] = store_.boolean(false);
    }
  }

  LocationInvariants run() {
    const std::uint64_t limit = task_.effort.units + location_search_budget;
    const std::vector<std::vector<std::size_t>> outgoing = graph_.outgoing();
    std::deque<std::size_t> open(outgoing[ControlGraph::entry].begin(),
                                 outgoing[ControlGraph::entry].end());
    while (!open.empty()) {
      const ControlEdge& edge = graph_.edges[open.front()];
      const Verdict escapes = edge.to == ControlGraph::exit ? Verdict::Unsat : sample(edge);
      if (escapes == Verdict::Unknown || task_.effort.units > limit) return known_;
      if (escapes == Verdict::Unsat) {
        open.pop_front();
        continue;
      }
      for (const std::size_t i : outgoing[edge.to]) {
        if (std::ranges::find(open, i) == open.end()) open.push_back(i);
      }
    }
    return current_;
  }

 private:
  void read_comparisons(const Commands& commands) {
    const auto over_state = [&](Linear form) {
      std::erase_if(form.addends, [&](const Linear::Addend& a) {
        return !a.unknown.is(Kind::Variable) || commands.is_local(a.unknown);
      });
      return form;
    };
    std::vector<Term> roots;
    for (const ControlEdge& edge : graph_.edges) {
      std::ranges::copy(edge.command.terms(), std::back_inserter(roots));
      for (const auto& [variable, update] : edge.command.updates) {
        if (!variable.sort().is_numeric()) continue;
        const Linear now = over_state(linearize(update));
        comparisons_.add(now, {now.constant, {{variable, -1}}});
      }
    }
    for (Term atom : subterms(roots)) {
      if (category(atom.kind()) != Category::Comparison || !atom[0].sort().is_numeric()) continue;
      const Linear form = difference_of(atom);
      comparisons_.add(over_state(form), {});
      if (over_state(form) == form && !form.is_constant()) atoms_.push_back(atom);
    }
  }

  Vocabulary vocabulary(const ControlLocation& location, const Template& shape) const {
    Vocabulary words;
    for (Term variable : location.live) {
      if (variable.sort().is_bool()) words.predicates.push_back(variable);
      if (variable.sort().is_numeric()) words.quantities.push_back(variable);
    }
    words.booleans = words.predicates.size();
    const auto dead = [&](Term term) {
      return term.is(Kind::Variable) && !std::ranges::binary_search(location.live, term);
    };
    for (Term atom : atoms_) {
      if (shape.partition == Partition::None) break;
      if (words.predicates.size() == words.booleans + most_location_atoms) break;
      if (std::ranges::none_of(subterms(atom), dead)) words.predicates.push_back(atom);
    }
    std::stable_partition(words.quantities.begin(), words.quantities.end(),
                          [](Term term) { return term.sort().is_int(); });
    words.directions = comparisons_.directions(words.quantities, shape.domain);
    return words;
  }

  Verdict sample(const ControlEdge& edge) {
    solver_->push();
    solver_->add(escape(store_, edge, current_[edge.from], current_[edge.to]));
    const Verdict verdict = solver_->check();
    if (verdict == Verdict::Sat) {
      PartialEvaluator after(store_, {edge.command.updates.begin(), edge.command.updates.end()});
      const Vocabulary& words = vocabularies_.at(edge.to);
      Sample state;
      for (Term term : words.predicates) state.predicates.push_back(solver_->holds(after(term)));
      for (Term term : words.quantities) state.quantities.push_back(solver_->number(after(term)));
      Candidate& candidate = candidates_.at(edge.to);
      candidate.add(state);
      std::vector<Term> facts = candidate.conjuncts();
      task_.effort.units += candidate.size();
      const std::vector<Term> known = operands(known_[edge.to], Kind::And);
      facts.insert(facts.end(), known.begin(), known.end());
      current_[edge.to] = conjunction(store_, facts);
    }
    solver_->pop();
    return verdict;
  }

  Task& task_;
  TermStore& store_;
  const ControlGraph& graph_;
  const LocationInvariants& known_;
  LocationInvariants current_;
  std::unique_ptr<Solver> solver_;
  Comparisons comparisons_;
  std::vector<Term> atoms_;
  std::map<std::size_t, Vocabulary> vocabularies_;
  std::map<std::size_t, Candidate> candidates_;
};

}  // namespace

LocationInvariants strengthen_invariants(Task& task, const Commands& commands,
                                         const ControlGraph& graph, const Template& shape,
                                         const LocationInvariants& known) {
  try {
    return LocationSearch(task, commands, graph, shape, known).run();
  } catch (const Unsupported&) {
    return known;  // A sample is irrational.
  }
}

}  // namespace ltlrace
