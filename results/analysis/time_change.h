// Whether the time of a case has changed between two versions, has not, or may have.
#pragma once

#include <utility>
#include <vector>

#include "results/analysis/judge.h"

namespace ltlrace::results {

/// Two runs, of an earlier and a later build, of which one was made right after the other.
using RunPair = std::pair<const Record*, const Record*>;

// Both give Same, Slower, Faster or CannotTell. Same is a finding of its own, as in an equivalence
// test: the lack of a significant difference is not enough for it.

/// By sign tests, whose levels allow for being asked again after every further pair.
Assessment judge_paired_times(const std::vector<RunPair>& pairs, const CompareOptions& options);
/// By rank tests, for runs that were made at different times. Both samples must have solved runs.
Assessment judge_unpaired_times(const Sample& before, const Sample& after,
                                const CompareOptions& options);

/// Whether `after` is past both the threshold and the floor.
bool is_much_longer(double before, double after, const CompareOptions& options);

}  // namespace ltlrace::results
