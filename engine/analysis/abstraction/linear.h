// The machine in the part of the logic that Spacer takes.
#pragma once

#include <string_view>

#include "engine/analysis/minimality.h"
#include "engine/smt/spacer.h"

namespace ltlrace {

struct LinearSystem {
  /// It has a path for every run of the machine, and no others if nothing is left out.
  HornSystem system;
  /// Empty, or one thing that is: `quantifiers`, say.
  std::string_view left_out;
};

/// For the runs that satisfy `known` in every state but the first.
LinearSystem linear_system(TermStore& store, const Machine& machine, Term known);

}  // namespace ltlrace
