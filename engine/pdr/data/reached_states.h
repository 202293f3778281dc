// States that are known to be reachable, from simulation and from the solver.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_map>
#include <vector>

#include "engine/control/execution.h"
#include "engine/pdr/data/sampler.h"

namespace ltlrace {

/// A conjunction of literals over the live variables of a location.
using DataCube = std::vector<Term>;

/// A state is known by its number. State 0 is that of `entry`.
class ReachedStates {
 public:
  /// The graph must outlive it.
  ReachedStates(Task& task, const ControlGraph& graph);

  /// Notes that the edge leads from a known state to one with these values of the live variables.
  std::size_t add(std::size_t from, const ControlEdge& edge, std::vector<Term> values);
  /// Takes random walks for about so much effort. The first starts from the newest state.
  void simulate(std::uint64_t units);

  std::size_t count(std::size_t location) const { return locations_[location].states.size(); }
  TermMap values(std::size_t state) const;
  /// A state at the location that is in the cube.
  std::optional<std::size_t> find(std::size_t location, const DataCube& cube);
  /// Few of the cube's literals that still hold of no state there, and early ones by preference.
  DataCube fewest_literals(std::size_t location, const DataCube& cube);
  bool reaches_exit() const { return count(ControlGraph::exit) > 0; }
  /// If so, a path there.
  std::vector<Traversal> execution() const;

 private:
  using Bits = std::vector<std::uint64_t>;

  struct State {
    std::vector<Term> values;
    const ControlEdge* edge;
    std::size_t parent;
    std::size_t depth;
  };
  /// Which of the first `size` states of a location satisfy a literal.
  struct Column {
    Bits bits;
    std::size_t size = 0;
  };
  struct Location {
    std::vector<std::size_t> states;
    std::vector<std::vector<double>> approximations;  // By live variable, and then by state.
    std::unordered_multimap<std::uint64_t, std::size_t> by_hash;
    std::unordered_map<Term, Column> columns;
    std::vector<std::size_t> outgoing;
  };

  std::size_t location_of(std::size_t state) const;
  std::optional<std::size_t> random_step(std::size_t state);
  const Bits& column(std::size_t location, Term literal);

  Task& task_;
  const ControlGraph& graph_;
  std::vector<Location> locations_;
  std::deque<State> states_;
  std::size_t stored_ = 0;
  std::vector<std::optional<Sampler>> samplers_;  // By edge.
  Thresholds thresholds_;
  RandomBits random_;
};

}  // namespace ltlrace
