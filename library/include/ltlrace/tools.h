// `ltlrace reduce`, `track` and `tune`, for those who develop a solver. Each member of the options
// is the flag of that name. Control::on_note takes their remarks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ltlrace/bench.h"
#include "ltlrace/control.h"
#include "ltlrace/formula.h"
#include "ltlrace/report.h"

namespace ltlrace::v1 {

struct ReduceOptions {
  /// The configuration that fails.
  std::string config = {};
  /// The smallest formula so far is always there. Its extension may choose a format.
  std::string out = {};
  std::string against = "portfolio";
  std::optional<std::string> suite = {};
  std::optional<std::string> match = {};
  /// Of each run.
  std::optional<Seconds> time_limit = {};
  std::optional<std::uint64_t> memory_limit = {};
  std::optional<std::size_t> cores = {};
};

struct Reduction {
  /// Empty if it was cancelled before the failure was seen.
  std::string text = {};
  /// What reading `out` needs, beyond its name.
  ParseOptions reading = {};
  std::uint64_t tests = 0;
  bool interrupted = false;
};

/// Shrinks a formula while a crash, a false witness or a wrong verdict stays.
Reduction reduce(const Source& source, const ReduceOptions& options, const Control& control = {});

struct TrackOptions {
  /// `A..B`, in the git repository of the current folder.
  std::string commits = {};
  std::string build = {};
  std::optional<Seconds> build_limit = {};
  bool bisect = false;
  std::optional<std::size_t> max_pairs = {};
  Thresholds thresholds = {};
};

struct TrackReport {
  /// Its text names each commit at which a case changes. It says nothing if `interrupted`.
  Comparison changes = {};
  std::uint64_t rows = 0;
  bool interrupted = false;
};

/// Builds and measures a solver's commits. It resumes `runs.out`, unless told to overwrite it.
/// Throws Error if `runs` has a shard, Slurm, a label, certificates, or anything of the caller's
/// own.
TrackReport track(const BenchOptions& runs, const TrackOptions& options,
                  const Control& control = {});

struct TuneOptions {
  std::size_t members = 1;
  std::optional<Seconds> budget = {};
  /// In percent.
  std::optional<std::size_t> hold_out = {};
  std::optional<std::size_t> seed = {};
  bool vary_options = true;
};

struct TuneReport {
  std::vector<std::string> members = {};
  /// The choice, and how it fares on the held-out instances, for people.
  std::string text = {};
  /// The path of the result file.
  std::string runs = {};
  bool wrong = false;
  bool interrupted = false;
};

/// Chooses a portfolio among the configurations of `runs`, and writes it to `runs.out` as a suite.
/// It refuses what `track` does.
TuneReport tune(const BenchOptions& runs, const TuneOptions& options, const Control& control = {});

}  // namespace ltlrace::v1
