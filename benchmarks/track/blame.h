// What `track` has found, in words.
#pragma once

#include <string>

#include "benchmarks/track/track.h"

namespace ltlrace::benchmarks {

/// Fail if there is a regression, or a wrong verdict from the start. CannotTell if some commit is
/// in doubt, or nothing could be compared with the newest.
results::Outcome outcome_of(const TrackResult& result);

/// A table of the steps and the doubts, the commits that were stepped over, and the conclusion.
std::string to_text(const TrackResult& result);

}  // namespace ltlrace::benchmarks
