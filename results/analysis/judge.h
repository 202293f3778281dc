// The rules by which two samples of one instance and configuration are judged, each on its own.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "results/analysis/compare.h"

namespace ltlrace::results {

struct Assessment {
  Change change = Change::Same;
  std::string reason = {};
};

/// Compares the answers. Nothing if both samples were solved, so that their costs decide.
std::optional<Assessment> judge_answers(const Sample& before, const Sample& after,
                                        const CompareOptions& options);

/// Nothing unless the runs of one sample are of several programs or formulas, so that their costs
/// cannot be pooled.
std::optional<Assessment> judge_mixture(const Sample& before, const Sample& after);
/// The other ways in which the set-ups differ, within a sample or between the two.
std::vector<std::string> setup_notes(const Sample& before, const Sample& after);

/// Why times cannot be compared, or nothing if they can.
std::optional<std::string> why_times_incomparable(const Sample& before, const Sample& after,
                                                  const CompareOptions& options);

/// Both samples must have efforts, from one solver version.
Assessment judge_effort(const Sample& before, const Sample& after, const CompareOptions& options);
/// Both samples must have solved runs, and the options a memory threshold.
Assessment judge_memory(const Sample& before, const Sample& after, const CompareOptions& options);

/// Whether the median time has risen past both the threshold and the floor, whatever times the
/// timeouts stand for.
bool is_much_slower(const Sample& before, const Sample& after, const CompareOptions& options);

/// Whether the probes show that the machine slowed down, by so much that what remains of a rise in
/// time is within the threshold.
bool is_explained_by_machine(const Sample& before, const Sample& after,
                             const CompareOptions& options);

/// `+20.0%`.
std::string percent_change(double before, double after);

}  // namespace ltlrace::results
