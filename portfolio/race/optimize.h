// Improves a plan, by asking again and again for a better one.
#pragma once

#include <string>

#include "portfolio/race/race_config.h"

namespace ltlrace::portfolio {

struct Optimality {
  /// No plan has a better metric, or if the problem has none, fewer steps.
  bool proved = false;
  /// How that was proved, or else why it was not.
  std::string detail = {};
};

/// Replaces `plan`, a SAT on a planning problem, by the best that is found within what is left of
/// the time limit. If the searches contradict each other, its status becomes Wrong.
Optimality optimize(Result& plan, const RaceConfig& config, Query query, Setup setup);

}  // namespace ltlrace::portfolio
