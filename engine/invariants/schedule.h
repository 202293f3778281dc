// The order in which every prover tries the kinds of invariant.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/invariants/search.h"

namespace ltlrace {

/// The kinds of invariant that are sought.
struct InvariantOptions {
  bool bounds = true;
  bool congruences = true;
  bool pairs = true;
  bool remainders = true;
  bool quadratic_bounds = true;
  bool partitioning = true;

  bool allow(const Template& shape) const;
};

struct Scheduled {
  /// The depth of k-induction at which it is due.
  std::size_t depth;
  Template shape;
  /// Whether a Horn solver is given it too. That learns inequalities well, but is slow to find
  /// equalities and congruences.
  bool auxiliary = false;
};

/// Those that the options allow, cheapest first.
std::vector<Scheduled> invariant_schedule(const InvariantOptions& options);

}  // namespace ltlrace
