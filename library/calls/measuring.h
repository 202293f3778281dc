// What the calls that make runs have in common.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "benchmarks/run/result_store.h"
#include "benchmarks/run/scheduler.h"
#include "benchmarks/run/temporary_folder.h"
#include "ltlrace/bench.h"
#include "ltlrace/report.h"
#include "portfolio/process/cores.h"
#include "results/analysis/compare.h"

namespace ltlrace::library {

/// With the caller's own families and encodings, which it refers to. Throws InputError.
benchmarks::Selection selection_of(const v1::BenchOptions& options);
results::IfExists to_internal(v1::IfExists if_exists);
results::CompareOptions to_internal(const v1::Thresholds& thresholds);
v1::Comparison::Outcome to_public(results::Outcome outcome);

/// Throws InputError if `out` is this file.
void protect_input(const std::string& out, const std::string& path);
/// The same for the targets, and the formula files that they name.
void protect_inputs(const v1::BenchOptions& options, const benchmarks::Suite& suite);

/// Warns if there are fewer than are wanted, or another ltlrace measures on them.
portfolio::CoreClaim claim_cores(const v1::BenchOptions& options, const v1::Control& control);
/// Passes on the suite's warnings, and makes the folder of the logs.
benchmarks::BenchContext open_context(const v1::BenchOptions& options,
                                      const benchmarks::Suite& suite, std::size_t cores,
                                      const v1::Control& control, bool dry_run = false);

/// Tells the caller of each run, and of each warning once.
class RunWatch {
 public:
  /// `total` counts those that are `done` already.
  RunWatch(const v1::BenchOptions& options, const v1::Control& control, std::size_t done = 0,
           std::optional<std::uint64_t> total = {});

  /// It must not outlive this object.
  benchmarks::Observer observer();

 private:
  const v1::BenchOptions& options_;
  const v1::Control& control_;
  v1::Progress progress_;
  std::set<std::string> warned_;
};

/// The writing of a result file, from its opening to the report. While it lives, Ctrl-C only asks
/// to stop, and a closed pipe ends nothing.
class Recording {
 public:
  Recording(const v1::BenchOptions& options, benchmarks::RunSource& source,
            const benchmarks::BenchContext& context, const v1::Control& control,
            benchmarks::Location location = benchmarks::Location::Local);

  benchmarks::ResultStore& store() { return store_; }
  const portfolio::Stop& stop() const { return interrupt_.stop(); }

  /// Makes the source's runs, of which `remaining` are left, if that is known.
  void measure(const std::vector<int>& cores, std::optional<std::size_t> remaining);
  v1::BenchReport close(std::string table);

 private:
  const v1::BenchOptions& options_;
  benchmarks::RunSource& source_;
  const benchmarks::BenchContext& context_;
  const v1::Control& control_;
  const portfolio::Interrupt interrupt_;
  /// Holds the file if the caller has named none.
  std::optional<benchmarks::TemporaryFolder> folder_;
  const std::string path_;
  benchmarks::ResultStore store_;
  bool refused_ = false;
};

}  // namespace ltlrace::library
