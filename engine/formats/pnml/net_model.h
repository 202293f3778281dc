// A net with the meaning of its parts, for questions that are not about single runs.
#pragma once

#include <map>
#include <vector>

#include "engine/formats/pnml/data.h"
#include "engine/formats/pnml/final_markings.h"
#include "engine/formats/pnml/net.h"
#include "engine/formats/pnml/run_view.h"
#include "engine/logic/problem.h"

namespace ltlrace::pnml {

struct NetModel {
  /// Its models are the runs from the initial marking to any marking. It owns the terms below.
  Problem runs;
  Net net;
  FinalMarkings finals;
  /// For each variable: its term, that it lies within its bounds, and what holds of its first
  /// value.
  std::vector<Term> variables;
  std::vector<Term> domains;
  std::vector<Term> starts;
  /// For each transition.
  std::vector<Access> accesses;
  /// It also has the symbols of the places and the transitions.
  RunView view;
  /// Each label that transitions share, with those transitions.
  std::map<Symbol, std::vector<Symbol>> labels;
  /// The constants that stand for the strings 0, 1, ...
  std::vector<Term> strings;
};

/// `initial_zero` is as in ReadOptions. Throws InputError.
NetModel read_net_model(const Source& source, bool initial_zero);

}  // namespace ltlrace::pnml
