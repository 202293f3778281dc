// A run of a net as a process analyst reads it: the transitions, what they write, and the markings.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "engine/logic/symbol.h"
#include "engine/witness/witness.h"

namespace ltlrace::pnml {

struct RunView {
  struct Step {
    Symbol fires;
    std::string caption;
    /// Indices into `variables`.
    std::set<std::size_t> written;
  };
  struct Datum {
    Symbol symbol;
    bool is_string = false;
  };

  std::vector<Symbol> places;
  std::vector<Step> transitions;
  std::vector<Datum> variables;
  /// The strings for which 0, 1, ... stand.
  std::vector<std::string> strings;

  /// One row for each state, with the transition that led to it.
  std::string operator()(const Witness& witness) const;
};

}  // namespace ltlrace::pnml
