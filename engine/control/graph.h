// Control-flow graphs: a reachability problem with its finite control made explicit.
#pragma once

#include <optional>

#include "engine/control/command.h"
#include "engine/smt/solver.h"
#include "engine/system/reachability.h"

namespace ltlrace {

struct ControlLocation {
  /// The state variables that have one value here.
  Assignment fixed;
  /// What else every edge to here brings about, and the edges from here take for granted.
  std::vector<Term> facts;
  /// The variables on which it depends whether a run can end. Each edge to here updates just these.
  std::vector<Term> live;
};

struct ControlEdge {
  std::size_t from = 0;
  std::size_t to = 0;
  Command command;
  /// Its place in `ControlGraph::blocks`. Nothing if it is one step of the problem.
  std::optional<std::size_t> block = {};
  /// The most steps of the problem that it stands for.
  std::size_t steps = 1;
};

/// How an edge was made from two others.
struct Block {
  ControlEdge first;
  ControlEdge second;
  /// For a sequence, the location between the two. Nothing for a choice.
  std::optional<ControlLocation> between;
};

/// The problem has a run if and only if some path from `entry` to `exit` can be executed. An edge
/// from `entry` starts with the initial condition, and one to `exit` ends with a last state.
struct ControlGraph {
  static constexpr std::size_t entry = 0;
  static constexpr std::size_t exit = 1;

  std::vector<ControlLocation> locations{2};
  std::vector<ControlEdge> edges;
  std::vector<Block> blocks;
  /// For certificates: the locations that can be reached, but from which no edge leads on to
  /// `exit`.
  std::vector<ControlLocation> dead_ends;

  /// For each location, the indices of the edges that leave it.
  std::vector<std::vector<std::size_t>> outgoing() const;
  /// The locations that some edge touches, but for `entry` and `exit`.
  std::vector<std::size_t> inner_locations() const;
};

/// The graph with one location between `entry` and `exit`.
ControlGraph single_location(Commands& commands, const Reachability& problem);

/// Drops the edges that lie on no path from `entry` to `exit`, and then the updates of the
/// variables that no guard depends on: the cone of influence.
void slice(Commands& commands, ControlGraph& graph);

/// The same as `drop_stuttering`, but only where all else that can follow is `exit`. Such a
/// location also becomes a dead end, for the states that cannot take those edges.
bool drop_final_stuttering(Commands& commands, ControlGraph& graph);

/// The formula that no values of its locals let the edge be taken.
Term disabled(Commands& commands, const ControlEdge& edge);

/// Drops the loops that change no live variable, which no shortest execution takes. Returns whether
/// there were any.
bool drop_stuttering(ControlGraph& graph);

/// Takes out of the guards what they ask of their source alone, if every edge to it makes that
/// true. Returns whether there was any.
bool drop_implied_guards(Commands& commands, Solver& solver, ControlGraph& graph);

/// Large-block encoding: bypasses every location that has no loop of its own, by edges that take
/// several steps at once. What is left without an inner location is acyclic.
void merge_blocks(Commands& commands, ControlGraph& graph);

}  // namespace ltlrace
