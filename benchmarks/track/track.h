// Builds and measures a range of commits, until each is shown to change a case or to leave it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "benchmarks/run/scheduler.h"
#include "benchmarks/track/builds.h"
#include "results/analysis/steps.h"
#include "results/file/writer.h"

namespace ltlrace::benchmarks {

struct TrackOptions {
  /// As Repository::commits takes it.
  std::string range = {};
  BuildOptions build = {};
  std::string out = {};
  results::IfExists if_exists = results::IfExists::Resume;
  results::CompareOptions thresholds = {};
  /// Measure the two ends, and between them only what it takes to place each step.
  bool bisect = false;
  /// After this many pairs of runs, a doubt is left standing.
  std::size_t most_pairs = 50;
  std::vector<int> cores = {};
};

struct TrackedCommit {
  Commit commit;
  bool measured = false;
  /// Why it cannot be measured, if it was tried.
  std::string failure = {};
};

struct TrackResult {
  /// The positions in `steps` are those of this list.
  std::vector<TrackedCommit> commits = {};
  std::vector<results::Step> steps = {};
  /// A line for each wrong or disputed run of the first measured commit, and for each that ended in
  /// an error. No step shows them.
  std::vector<std::string> wrong_at_start = {};
  std::vector<std::string> errors_at_start = {};
  /// Of the whole file.
  std::size_t rows = 0;
};

/// The suite, with `{checkout}` standing for no folder. Throws InputError if nothing in it depends
/// on the commit.
Suite tracked_suite(Selection selection);

/// Returns early if `stop` is requested; every finished run is then in the file. `note` gets lines
/// of progress. Throws InputError, also if no commit builds, and results::Error.
TrackResult track(const TrackOptions& options, const portfolio::Stop& stop,
                  const Observer& observer, const std::function<void(const std::string&)>& note);

}  // namespace ltlrace::benchmarks
