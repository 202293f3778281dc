// Which cells of its arrays a proof about a control-flow graph should follow.
//
// A prophecy variable (Mann, Irfan, Griggio, Padon and Barrett, TACAS 2021) guesses at the start
// what a term will be on the edge to `exit`. One guess is right, so `exit` stays as reachable as it
// was. An invariant that speaks of the guess k and of the cell a[base + k] then holds for all k.
#pragma once

#include <set>
#include <vector>

#include "engine/arrays/accesses.h"

namespace ltlrace {

struct Prophecy {
  /// Constants.
  std::vector<Term> variables;
  /// By edge. For one to `exit`, the term that each of some variables predicts.
  std::vector<Assignment> predicted;
  /// By location. Their indices are over the variables above, and over those that are live there.
  std::vector<std::set<Cell>> cells;
};

/// The cells that the edges to `exit` read, and from there backwards, those that these are computed
/// from. Any choice is sound.
Prophecy choose_prophecy(const Commands& commands, const ControlGraph& graph,
                         EdgeAccesses& accesses);

}  // namespace ltlrace
