// Where an edge can lead into the cube of a lemma, the preimage must be excluded too. As in
// backward reachability with approximations (Conchon, Goel, Krstić, Mebsout and Zaïdi, 2013), the
// new lemma is the smallest part of it that holds of no reached state. If the whole preimage holds
// of one, the edge is taken from there, and the new state refutes the lemma. When no edge leads
// into any cube, the lemmas are inductive.
#include "engine/pdr/data/conjectures.h"

#include <algorithm>
#include <stdexcept>

#include "engine/logic/simplify.h"
#include "engine/pdr/data/extrapolation.h"

namespace ltlrace {
namespace {

/// What is spent on walks from a state that only the solver has found.
constexpr std::uint64_t walk_after_refutation = 1000;
/// How far back a lemma is sought from which a new one may be extrapolated.
constexpr std::size_t most_ancestors = 24;

}  // namespace

Conjectures::Conjectures(Task& task, const ControlGraph& graph, EdgeQueries& queries,
                         ReachedStates& reached, const DataOptions& options)
    : task_(task),
      store_(task.store()),
      queries_(queries),
      reached_(reached),
      options_(options),
      incoming_(graph.locations.size()),
      active_(graph.locations.size()),
      known_(graph.locations.size(), store_.boolean(true)) {
  for (const ControlEdge& edge : graph.edges) incoming_[edge.to].push_back(&edge);
  lemmas_.push_back({ControlGraph::exit,
                     {},
                     store_.boolean(false),
                     std::vector<Support>(incoming_[ControlGraph::exit].size())});
}

const ControlEdge& Conjectures::edge_of(Obligation obligation) const {
  return *incoming_[lemmas_[obligation.lemma].location][obligation.edge];
}

std::optional<std::vector<Term>> Conjectures::run(std::uint64_t units) {
  const std::uint64_t limit = task_.effort.units + units;
  while (task_.effort.units < limit && !reached_.reaches_exit()) {
    collect();
    if (open_.empty()) {
      std::vector<Term> invariants;
      for (std::size_t location = 0; location < active_.size(); ++location)
        invariants.push_back(conjunction(store_, premises(location)));
      return invariants;
    }
    while (!open_.empty() && task_.effort.units < limit) discharge(open_.front());
  }
  return std::nullopt;
}

/// The active lemmas, and then what is known.
std::vector<Term> Conjectures::premises(std::size_t location) const {
  std::vector<Term> found;
  for (const std::size_t lemma : active_[location]) found.push_back(lemmas_[lemma].clause);
  if (!known_[location].is(Kind::True)) found.push_back(known_[location]);
  return found;
}

std::vector<std::vector<Term>> Conjectures::proved() {
  collect();
  std::vector<std::vector<std::size_t>> users(lemmas_.size());
  for (std::size_t i = 0; i < lemmas_.size(); ++i) {
    for (const Support& support : lemmas_[i].supports) {
      for (const std::size_t used : support.lemmas) users[used].push_back(i);
    }
  }
  std::vector<bool> doubtful(lemmas_.size());
  std::vector<std::size_t> stack;
  for (const Obligation& obligation : open_) stack.push_back(obligation.lemma);
  while (!stack.empty()) {
    const std::size_t lemma = stack.back();
    stack.pop_back();
    if (doubtful[lemma]) continue;
    doubtful[lemma] = true;
    stack.insert(stack.end(), users[lemma].begin(), users[lemma].end());
  }
  std::vector<std::vector<Term>> found(active_.size());
  for (std::size_t i = 0; i < lemmas_.size(); ++i) {
    if (lemmas_[i].active && !doubtful[i]) found[lemmas_[i].location].push_back(lemmas_[i].clause);
  }
  return found;
}

/// Finds afresh which lemmas are needed, and what is still to be shown of them.
void Conjectures::collect() {
  for (std::vector<std::size_t>& there : active_) {
    for (const std::size_t lemma : std::exchange(there, {})) lemmas_[lemma].active = false;
  }
  open_.clear();
  activate(0);
}

void Conjectures::activate(std::size_t lemma) {
  for (std::deque<std::size_t> queue{lemma}; !queue.empty(); queue.pop_front()) {
    Lemma& own = lemmas_[queue.front()];
    if (std::exchange(own.active, true)) continue;
    active_[own.location].push_back(queue.front());
    for (std::size_t edge = 0; edge < own.supports.size(); ++edge) {
      Support& support = own.supports[edge];
      if (std::erase_if(support.lemmas, [&](std::size_t i) { return is_refuted(lemmas_[i]); }) > 0)
        support.complete = false;
      if (!support.complete) open_.push_back({queue.front(), edge});
      queue.insert(queue.end(), support.lemmas.begin(), support.lemmas.end());
    }
  }
}

bool Conjectures::is_refuted(Lemma& lemma) {
  const std::size_t count = reached_.count(lemma.location);
  if (!lemma.refuted && std::exchange(lemma.checked, count) < count)
    lemma.refuted = reached_.find(lemma.location, lemma.cube).has_value();
  return lemma.refuted;
}

DataCube Conjectures::generalize(Obligation origin, const DataCube& cube) {
  const std::size_t location = edge_of(origin).from;
  DataCube fewest = reached_.fewest_literals(location, cube);
  std::size_t ancestor = origin.lemma;
  for (std::size_t i = 0; options_.extrapolate && i < most_ancestors && ancestor != 0; ++i) {
    const Lemma& earlier = lemmas_[ancestor];
    ancestor = earlier.origin.lemma;
    if (earlier.location != location) continue;
    if (auto wider = extrapolate(store_, reached_, location, earlier.cube, fewest)) return *wider;
  }
  return fewest;
}

void Conjectures::guess(Obligation origin, DataCube cube) {
  const std::size_t location = edge_of(origin).from;
  const Term clause = negation(store_, conjunction(store_, cube));
  const auto [entry, fresh] = by_clause_.try_emplace({location, clause}, lemmas_.size());
  if (fresh) {
    lemmas_.push_back(
        {location, std::move(cube), clause, std::vector<Support>(incoming_[location].size())});
  }
  if (!lemmas_[entry->second].active) lemmas_[entry->second].origin = origin;
  lemmas_[origin.lemma].supports[origin.edge].lemmas.push_back(entry->second);
  activate(entry->second);
}

/// Without the solver: an edge cannot enter a cube if it falsifies a literal, nor if the literals
/// that it leaves alone are excluded before it.
bool Conjectures::inherit(Obligation obligation) {
  const ControlEdge& edge = edge_of(obligation);
  Support& support = lemmas_[obligation.lemma].supports[obligation.edge];
  DataCube unchanged;
  for (Term literal : lemmas_[obligation.lemma].cube) {
    const Term then = queries_.after(edge, literal);
    if (then == literal) unchanged.push_back(literal);
    if (!then.is(Kind::False)) continue;
    support.lemmas.clear();
    return true;
  }
  if (unchanged.empty() || reached_.find(edge.from, unchanged)) return false;
  support.lemmas.clear();
  guess(obligation, reached_.fewest_literals(edge.from, unchanged));
  return true;
}

/// Takes one step towards meeting the first open obligation.
void Conjectures::discharge(Obligation obligation) {
  task_.effort.throw_if_cancelled();
  task_.effort.units += 10;
  const ControlEdge& edge = edge_of(obligation);
  Support& support = lemmas_[obligation.lemma].supports[obligation.edge];
  if (!inherit(obligation)) {
    const std::vector<std::size_t>& there = active_[edge.from];
    if (queries_.can_enter(edge, premises(edge.from), lemmas_[obligation.lemma].cube)) {
      const DataCube before = queries_.preimage();
      if (const auto state = reached_.find(edge.from, before)) return follow(obligation, *state);
      return guess(obligation, generalize(obligation, before));
    }
    const std::vector<bool> needed = queries_.needed();
    support.lemmas.clear();
    for (std::size_t i = 0; i < there.size(); ++i) {
      if (needed[i]) support.lemmas.push_back(there[i]);
    }
  }
  support.complete = true;
  open_.pop_front();
}

/// From a reached state in the preimage, enters the lemma's cube, and then those for whose sake it
/// was guessed, as far as that goes.
void Conjectures::follow(Obligation obligation, std::size_t state) {
  for (std::size_t steps = 0; steps < lemmas_.size(); ++steps) {
    const ControlEdge& edge = edge_of(obligation);
    auto values = queries_.successor(edge, reached_.values(state), lemmas_[obligation.lemma].cube);
    if (!values && steps == 0) throw std::logic_error("a preimage of pdr has no successor");
    if (!values) break;
    state = reached_.add(state, edge, std::move(*values));
    if (obligation.lemma == 0) break;
    obligation = lemmas_[obligation.lemma].origin;
  }
  if (options_.simulation) reached_.simulate(walk_after_refutation);
  open_.clear();
}

}  // namespace ltlrace
