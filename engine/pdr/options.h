// The choices of property-directed reachability.
#pragma once

#include <cstdint>

namespace ltlrace {

struct PdrOptions {
  /// Cubes hold the formula's atoms over the data, beside the requests.
  bool atoms = true;
  /// With those, they hold each bit of the bit-vectors, so that the abstraction is exact for these.
  bool bits = false;
  /// With the rules of last_state.h, which no certificate can say.
  bool last_state = true;
  /// Literals are dropped from a lemma one by one, beyond the solver's core.
  bool generalize = true;
  /// A depth-first search gets a share of the queries.
  bool depth_first = true;
  /// The effort after which the search gives up, or 0 for no limit.
  std::uint64_t budget = 0;
};

/// Those of the search over the data.
struct DataOptions {
  /// Propositions and enumerations may give locations.
  bool control_flow = true;
  /// States are also reached by random walks, and not only by the solver.
  bool simulation = true;
  /// Lemmas that differ only in their constants are generalised to one.
  bool extrapolate = true;
  /// A proof is wanted in a form that can be certified.
  bool certify = false;
};

}  // namespace ltlrace
