// Each candidate starts as False. While an edge leads from within its source's candidate to a state
// outside its target's, that state is a sample, and the target's weakens to cover it. When no edge
// does, the candidates are inductive.
#include "engine/strategies/locations/location_invariants.h"

#include <algorithm>
#include <deque>

#include "engine/control/shared_at_locations.h"
#include "engine/error.h"
#include "engine/invariants/directions.h"
#include "engine/invariants/search.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::uint64_t location_search_budget = 1'500'000;
constexpr std::size_t most_location_atoms = 12;
constexpr std::size_t most_location_cells = 8;

Features features_of_graph(const ControlGraph& graph) {
  std::vector<Term> roots;
  for (const ControlEdge& edge : graph.edges) {
    std::ranges::copy(edge.command.terms(), std::back_inserter(roots));
  }
  return features_of(roots);
}

/// Whether it reads an array of the state, at an index that the state fixes.
bool is_cell(const Commands& commands, Term term) {
  return term.is(Kind::Select) && term[0].is(Kind::Variable) &&
         std::ranges::none_of(subterms(term), [&](Term part) { return commands.is_local(part); });
}

class LocationSearch {
 public:
  LocationSearch(Task& task, const Commands& commands, const ControlGraph& graph,
                 const Template& shape, const LocationInvariants& known,
                 std::span<const std::vector<Term>> guards)
      : task_(task),
        store_(task.store()),
        graph_(graph),
        known_(known),
        current_(known),
        solver_(task.solvers.make({features_of_graph(graph), task.solvers.query_budget()})) {
    read_comparisons(commands);
    for (const std::size_t location : graph.inner_locations()) {
      Vocabulary& words = vocabularies_[location] = vocabulary(commands, location, shape);
      if (!guards.empty() && shape.partition != Partition::None)
        std::ranges::copy(guards[location], std::back_inserter(words.predicates));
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
        if (a.unknown.is(Kind::Select)) return !is_cell(commands, a.unknown);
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

  /// Which arrays are equal, and the cells that the edges from here read.
  void add_arrays(const Commands& commands, std::size_t location, Vocabulary& words) const {
    std::vector<Term> arrays = graph_.locations[location].live;
    std::erase_if(arrays, [](Term variable) { return !variable.sort().is_array(); });
    if (arrays.empty()) return;
    for (std::size_t i = 0; i < std::min(arrays.size(), most_location_cells); ++i) {
      for (const Term other : std::span(arrays).first(i)) {
        if (other.sort() == arrays[i].sort())
          words.predicates.push_back(equality(store_, other, arrays[i]));
      }
    }
    std::vector<Term> roots;
    for (const ControlEdge& edge : graph_.edges) {
      if (edge.from == location) std::ranges::copy(edge.command.terms(), std::back_inserter(roots));
    }
    std::size_t cells = 0;
    for (const Term term : subterms(roots)) {
      if (!is_cell(commands, term) || ++cells > most_location_cells) continue;
      if (term.sort().is_bool()) words.predicates.push_back(term);
      if (term.sort().is_numeric()) words.quantities.push_back(term);
    }
  }

  Vocabulary vocabulary(const Commands& commands, std::size_t number, const Template& shape) const {
    const ControlLocation& location = graph_.locations[number];
    Vocabulary words;
    for (Term variable : location.live) {
      if (variable.sort().is_bool()) words.predicates.push_back(variable);
      if (variable.sort().is_numeric()) words.quantities.push_back(variable);
    }
    words.booleans = words.predicates.size();
    add_arrays(commands, number, words);
    const std::size_t most_predicates = words.predicates.size() + most_location_atoms;
    const auto dead = [&](Term term) {
      return term.is(Kind::Variable) && !std::ranges::binary_search(location.live, term);
    };
    for (Term atom : atoms_) {
      if (shape.partition == Partition::None || shape.domain == Domain::Atoms) break;
      if (words.predicates.size() == most_predicates) break;
      if (std::ranges::none_of(subterms(atom), dead)) words.predicates.push_back(atom);
    }
    std::stable_partition(words.quantities.begin(), words.quantities.end(),
                          [](Term term) { return term.sort().is_int(); });
    if (shape.domain != Domain::Atoms)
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
                                         const LocationInvariants& known,
                                         std::span<const std::vector<Term>> guards) {
  try {
    return LocationSearch(task, commands, graph, shape, known, guards).run();
  } catch (const Unsupported&) {
    return known;  // A sample is irrational.
  }
}

}  // namespace ltlrace
