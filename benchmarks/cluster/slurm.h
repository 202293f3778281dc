// Runs an experiment's shards as a Slurm job array, and gathers their rows.
//
// The tasks write into the folder OUT.shards, which all nodes must see. It also holds the job's id,
// so that a later command can take up a job whose submitter was killed.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "benchmarks/run/experiment.h"
#include "benchmarks/run/result_store.h"

namespace ltlrace::benchmarks {

struct ArrayOptions {
  /// The `ltlrace bench` command for the whole experiment, without --out.
  std::vector<std::string> command;
  std::string out;
  std::size_t shards = 1;
  std::size_t cores = 1;
  /// For sbatch. They prevail over ours, but for the job's name and indices.
  std::vector<std::string> sbatch = {};
};

/// Throws InputError if Slurm's commands are not installed, if it cannot write beside `out`, or if
/// an option for `sbatch` cannot work.
void require_slurm(const std::string& out, const std::vector<std::string>& sbatch);
/// Deals with what an earlier job has left of `out`: refuses it with InputError, cancels and
/// deletes it, or leaves it to be resumed.
void prepare_shards(const std::string& out, results::IfExists if_exists);

class JobArray {
 public:
  struct Listener {
    std::function<void(const std::string&)> note;
    /// How many runs the tasks have finished so far.
    std::function<void(std::size_t)> progress;
  };

  JobArray(ArrayOptions options, const portfolio::Stop& stop, Listener listener);

  /// Waits for an earlier job, submits the shards that are not finished, waits, and moves all rows
  /// into the store. A stop cancels the job and keeps its rows. If tasks were lost, the
  /// experiment is left unfinished and their logs stay. Throws InputError if Slurm refuses the job.
  void run(Experiment& experiment, ResultStore& store);
  const std::string& folder() const { return folder_; }

 private:
  std::string script() const;
  void submit(const std::vector<std::size_t>& shards);
  void await(const std::string& job);
  std::size_t rows_written() const;
  void gather(ResultStore& store);

  ArrayOptions options_;
  const portfolio::Stop& stop_;
  Listener listener_;
  std::string folder_;
};

}  // namespace ltlrace::benchmarks
