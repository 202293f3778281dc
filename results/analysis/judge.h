// The rules by which two samples of one instance and configuration are judged, each on its own.
#pragma once

#include <optional>
#include <string>

#include "results/analysis/compare.h"

namespace ltlrace::results {

struct Ruling {
  Change change = Change::Same;
  std::string reason = {};
};

/// Rules on what was answered. Nothing if both samples were solved, so that their costs decide.
std::optional<Ruling> judge_answers(const Sample& before, const Sample& after,
                                    const CompareOptions& options);

/// Why a signal cannot be compared, or nothing if it can.
std::optional<std::string> effort_obstacle(const Sample& before, const Sample& after);
std::optional<std::string> time_obstacle(const Sample& before, const Sample& after,
                                         const CompareOptions& options);

/// Needs that there is no obstacle.
Ruling judge_effort(const Sample& before, const Sample& after, const CompareOptions& options);

/// Whether the median time has risen past both the threshold and the floor, whatever times the
/// timeouts stand for.
bool is_much_slower(const Sample& before, const Sample& after, const CompareOptions& options);

/// Whether the probes show that the machine slowed down, by so much that what remains of a rise in
/// time is within the threshold.
bool is_machine_to_blame(const Sample& before, const Sample& after, const CompareOptions& options);

/// `+20.0%`.
std::string percent_change(double before, double after);

}  // namespace ltlrace::results
