// The regression gate: has anything become wrong, unsolved, costlier, slower or larger?
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "results/analysis/sample.h"
#include "results/file/reader.h"

namespace ltlrace::results {

struct CompareOptions {
  bool use_effort = true;
  bool use_time = true;
  /// A rise in effort of this many percent fails.
  double effort_threshold = 5;
  /// A median time must rise by more than this many percent, and by more than `floor_s`, to fail.
  double time_threshold = 25;
  double floor_s = 0.02;
  /// If given, the median peak memory fails if it rises by more than this many percent.
  std::optional<double> memory_threshold = {};
  /// Compare times although the host names or the processors differ.
  bool any_host = false;
  /// Compare efforts although the solver versions differ.
  bool any_solver = false;
};

/// From worst to best.
enum class Change : std::uint8_t {
  Wrong,
  Fault,
  Missing,
  Lost,
  MoreEffort,
  Slower,
  MoreMemory,
  CannotTell,
  Gained,
  LessEffort,
  Faster,
  LessMemory,
  Added,
  Same
};

std::string_view name(Change change);
inline bool fails(Change change) { return change < Change::CannotTell; }

/// What became of one configuration on one instance.
struct Finding {
  std::string instance;
  std::string config;
  Change change = Change::Same;
  std::string reason = {};
  std::optional<MedianTime> old_time = {};
  std::optional<MedianTime> new_time = {};
  std::optional<std::uint64_t> old_effort = {};
  std::optional<std::uint64_t> new_effort = {};
  /// The medians.
  std::optional<double> old_peak_mb = {};
  std::optional<double> new_peak_mb = {};
  /// Of the test for a slowdown, adjusted for the number of tests.
  std::optional<double> p_value = {};
};

enum class Outcome : std::uint8_t { Pass, CannotTell, Fail };

std::string_view name(Outcome outcome);

struct Comparison {
  Outcome outcome = Outcome::Pass;
  /// Worst first, and then in the order of the files.
  std::vector<Finding> findings;
  /// Sentences on what the data cannot support.
  std::vector<std::string> notes;
  /// Each old and new `solver_version` between which effort could not be compared.
  std::set<std::pair<std::string, std::string>> solver_changes;
  /// New over old, for each case in which the signal was compared.
  std::vector<double> effort_ratios;
  std::vector<double> time_ratios;
  bool compares_memory = false;
};

/// Throws Error if `before` holds no runs.
Comparison compare(const ResultFile& before, const ResultFile& after,
                   const CompareOptions& options = {});

}  // namespace ltlrace::results
