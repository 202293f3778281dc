// After an UNSAT: a second race, which only a member with a checked certificate can win.
#pragma once

#include "portfolio/race/race_config.h"

namespace ltlrace::portfolio {

struct Certification {
  /// Empty if no certificate came.
  std::string script = {};
  /// The member that gave it; or else why there is none.
  std::string detail = {};
  Seconds time = {};
};

/// Races the configuration again, within the limits of `setup`, on strategies that then use only
/// what a certificate can say. A member that finds a model makes `unsat` Wrong.
Certification certify(Reply& unsat, const RaceConfig& config, Query query, const Setup& setup);

}  // namespace ltlrace::portfolio
