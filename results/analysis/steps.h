// Step detection: the versions at which a case changes.
//
// A machine's speed drifts, so runs of two commits that were made at different times can show that
// the commits are alike, but never that one is to blame. That takes pairs of runs for which the two
// builds took turns. Where those are lacking, the result says which builds should take turns.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "results/analysis/compare.h"
#include "results/analysis/versions.h"

namespace ltlrace::results {

/// One configuration on one instance, over the versions.
struct CaseSeries {
  std::string instance;
  std::string config;
  /// By the version's position.
  std::map<std::size_t, Sample> samples = {};
};

/// In order of first appearance.
std::vector<CaseSeries> series_of(const std::vector<Version>& versions);

/// A change of one case, or as Change::CannotTell a version that may hold one.
struct Step {
  std::string instance;
  std::string config;
  /// These are positions of versions. The first that shows the change:
  std::size_t version = 0;
  /// The last that was shown not to have it. Any in between may be the cause too.
  std::size_t last_unchanged = 0;
  Change change = Change::CannotTell;
  std::string reason = {};
  /// If pairs of runs may settle the doubt: the earlier commit to take turns with, and how many
  /// such pairs there are.
  std::optional<std::size_t> take_turns_with = {};
  std::size_t pairs = 0;
};

/// In order of version. Each version is compared with the one at which the case last changed, so
/// that small slowdowns add up. It counts as unchanged only if a test shows that it is.
std::vector<Step> find_steps(const std::vector<Version>& versions,
                             std::span<const CaseSeries> cases, const CompareOptions& options);

}  // namespace ltlrace::results
