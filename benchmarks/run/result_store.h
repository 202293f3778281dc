// The result file of an experiment or a search: what it holds already, and what is added.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "benchmarks/run/run_source.h"
#include "results/analysis/score.h"
#include "results/file/writer.h"

namespace ltlrace::benchmarks {

/// Where the runs are made. Of a cluster's nodes we know nothing before they have run.
enum class Location : std::uint8_t { Local, Cluster };

/// Each function throws results::Error if a file cannot be read or written.
class ResultStore {
 public:
  /// Locks the file. On resuming, finishes the source's runs that it holds, and runs
  /// their generators again, until `stop`, to see whether the formulas have changed.
  ResultStore(const std::string& path, results::IfExists if_exists, RunSource& source,
              const BenchContext& context, const portfolio::Stop& stop,
              Location location = Location::Local);

  /// Writes the row of a run that has just ended. The caller tells the source.
  void append(results::Record& record);
  /// Copies another file's rows for runs that are not finished, and finishes those. Returns
  /// whether that was all of them, and adds to `warnings` how their set-up differs.
  bool merge_from(const std::string& path, std::vector<std::string>& warnings);

  /// Marks the rows that later runs have refuted or disputed. Call it after the last run.
  void settle();

  /// Over the source's runs that are in the file.
  const results::Scoreboard& scores() const { return scores_; }
  std::size_t rows() const { return rows_; }
  /// The file's other rows.
  std::size_t other_rows() const { return other_rows_; }
  /// What resuming found amiss, a sentence each: above all, how the set-up differs.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void resume(const std::string& path);
  void count(const results::Record& record);

  results::Writer writer_;
  RunSource& source_;
  const BenchContext& context_;
  const portfolio::Stop& stop_;
  Location location_;
  results::Scoreboard scores_;
  std::size_t rows_ = 0;
  std::size_t other_rows_ = 0;
  bool has_old_disputes_ = false;
  std::vector<std::string> warnings_;
};

/// Finishes the source's runs that a result file holds, so that they are not made.
void leave_out(const std::string& path, RunSource& source);
/// The same, and says how their set-up differs, as resuming would. It runs no generator.
std::vector<std::string> preview_resume(const std::string& path, RunSource& source,
                                        const BenchContext& context, Location location);

}  // namespace ltlrace::benchmarks
