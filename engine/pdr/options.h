// The choices of property-directed reachability.
#pragma once

namespace ltlrace {

struct PdrOptions {
  /// Cubes hold the formula's atoms over the data, beside the requests.
  bool atoms = true;
  /// With the rules of last_state.h, which no certificate can say.
  bool last_state = true;
  /// Literals are dropped from a lemma one by one, beyond the solver's core.
  bool generalize = true;
  /// A depth-first search gets a share of the queries.
  bool depth_first = true;
};

}  // namespace ltlrace
