// The states that a net can reach: its markings one by one, each with a set of values.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "library/questions/soundness/cube_set.h"

namespace ltlrace::soundness {

struct Exploration {
  /// As for `TokenGame::stubborn`, which decides the transitions that are fired. So the space has
  /// a state with the aim, or a firing of a target, if the net has one, but not all other states.
  std::vector<std::size_t> targets = {};
  /// In units of `DataSpace::work`.
  std::uint64_t budget = 0;
  /// If set, the space may hold states that cannot be reached, and so is more often finite: a
  /// marking with this many cubes keeps only what they have in common, and a count that exceeds all
  /// of the net's by this much becomes omega.
  std::optional<std::size_t> widen_after = {};
};

class StateSpace {
 public:
  /// A cube at a marking. Unless the space is widened, each of its values can be reached from a
  /// value of the parent's `merged` cube.
  struct Node {
    std::size_t location = 0;
    Term cube;
    /// A larger cube, within those of this node and of the location's earlier ones.
    Term merged;
    std::size_t parent = 0;
    const Move* move = nullptr;  // Null for the first node.
    /// Whether the space holds all its successors.
    bool expanded = false;
  };
  struct Location {
    const Marking* marking = nullptr;
    VariableSet live;
    std::int64_t tokens = 0;
    CubeSet values = {};
    Loops loops = {};
    std::vector<std::size_t> nodes = {};
    /// The transitions that lead here, each with the location from which it does.
    std::vector<std::pair<std::size_t, std::size_t>> sources = {};
    std::optional<std::vector<std::size_t>> stubborn = {};
  };
  /// The path leads from the node to a marking with more tokens: see `TokenGame::adds_leftovers`.
  struct Growth {
    std::size_t node = 0;
    Path path;
  };

  /// Explores breadth first from the values in `cube`, until all is expanded or the budget is
  /// spent.
  StateSpace(const TokenGame& game, DataSpace& data, const Marking& marking, Term cube,
             Exploration how);
  StateSpace(const StateSpace&) = delete;
  StateSpace& operator=(const StateSpace&) = delete;

  const std::vector<Node>& nodes() const { return nodes_; }
  const std::deque<Location>& locations() const { return locations_; }
  std::optional<std::size_t> find(const Marking& marking) const;
  /// For each transition that fires, the first node from which it does.
  const std::map<std::size_t, std::size_t>& firings() const { return firings_; }
  const std::vector<Growth>& growths() const { return growths_; }

  bool is_closed() const { return closed_; }
  /// Whether an enabled transition was left out somewhere.
  bool is_reduced() const { return reduced_; }
  bool has_omega() const { return has_omega_; }

 private:
  struct MarkingHash {
    std::size_t operator()(const Marking& marking) const;
  };

  void expand(std::size_t node);
  /// Whether the image is complete.
  bool apply(std::size_t node, const Move& move, Marking target);
  std::size_t locate(Marking marking, const VariableSet& live);
  void add(Node node);
  Term widen(Location& location, Term cube);
  /// Walks up from the node over firings of transitions, to the first ancestor that is `wanted`.
  template <class Wanted>
  std::optional<Growth> path_from_ancestor(std::size_t node, const Wanted& wanted) const;

  const TokenGame& game_;
  DataSpace& data_;
  Exploration how_;
  std::vector<Node> nodes_;
  std::deque<Location> locations_;
  std::unordered_map<Marking, std::size_t, MarkingHash> by_marking_;
  std::map<std::size_t, std::size_t> firings_;
  std::vector<Growth> growths_;
  bool closed_ = false;
  bool reduced_ = false;
  bool has_omega_ = false;
};

}  // namespace ltlrace::soundness
