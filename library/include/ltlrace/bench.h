// `ltlrace bench` and `frontier`: measuring configurations on suites, files and families. Also
// `ltlrace list` and `generate`, which say what there is to measure.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ltlrace/control.h"
#include "ltlrace/formula.h"
#include "ltlrace/results.h"

namespace ltlrace::v1 {

/// A family that the calling program makes. Suites and `families` may name it.
struct OwnFamily {
  std::string name;
  /// The text for a size. It is called off the clock, perhaps more than once, and must always give
  /// the same.
  std::function<std::string(std::size_t size)> formula = {};
  /// At every size, if it is known.
  std::optional<Verdict> expected = {};
  /// As in ParseOptions.
  std::string format = {};
  std::optional<Sort> default_sort = {};
};

/// An encoding that the calling program makes. It gives the configurations `NAME/z3` and the like.
struct OwnEncoding {
  std::string name;
  /// For the formula in that file, an SMT-LIB script that is satisfiable if and only if there is a
  /// model of k + 1 states. It calls the value of `x` in state i `|x@i|`. Its time counts towards
  /// `wall_s`, but not `cpu_s` or `peak_mb`, and no limit can end it.
  std::function<std::string(const std::string& path, std::size_t k)> script = {};
  /// What the file holds: `ltlfmt` or `vmt`.
  std::string format = "ltlfmt";
};

enum class IfExists { Refuse, Resume, Overwrite };

/// A run that has just ended.
struct RunReport {
  Run run;
  /// The instance and the configuration.
  std::string title = {};
  /// `sat, 0.12 s`, say.
  std::string outcome = {};
  /// It crashed, or its verdict is wrong or disputed.
  bool failed = false;
};

/// Make the runs as a job array of Slurm, wait for it, and merge its files.
struct SlurmOptions {
  /// The number of tasks.
  std::size_t shards = 16;
  std::vector<std::string> sbatch = {};
};

/// Each member is the flag of that name. What is left open falls to the suite, or to its default.
struct BenchOptions {
  /// Built-in or .toml suites, formula files, folders and patterns.
  std::vector<std::string> targets = {};
  /// Generated instances, as in `counter=1..1024x2`.
  std::vector<std::string> families = {};
  /// Only the instances that match one of these patterns.
  std::vector<std::string> filters = {};
  std::vector<std::string> configs = {};
  /// The result file. If empty, the rows are only returned.
  std::string out = {};
  IfExists if_exists = IfExists::Refuse;

  /// Of each run.
  std::optional<Seconds> time_limit = {};
  std::optional<Seconds> cpu_limit = {};
  std::optional<std::uint64_t> memory_limit = {};
  /// How many to use in all. Without it, all; but one with `own_encodings`, since runs side by side
  /// would be charged for each other's callbacks.
  std::optional<std::size_t> cores = {};
  std::optional<std::size_t> race_cores = {};
  std::optional<std::size_t> repeat = {};
  std::optional<std::size_t> skip_after = {};
  /// How files are read. Its `name` and domain are not used.
  ParseOptions reading = {};
  bool certify = false;
  std::optional<std::string> logs = {};
  std::optional<std::string> label = {};
  /// `I/N`: only that part of the runs.
  std::optional<std::string> shard = {};
  /// Result files whose runs are left out.
  std::vector<std::string> except = {};
  std::optional<SlurmOptions> slurm = {};

  std::vector<OwnFamily> own_families = {};
  std::vector<OwnEncoding> own_encodings = {};
  /// Not for runs that Slurm makes.
  std::function<void(const RunReport&)> on_run = {};
};

struct BenchReport {
  /// Only if `out` is empty. Otherwise see `read_results`.
  std::vector<Run> runs = {};
  /// The scores or the frontiers, for people. Empty if there is no run.
  std::string table = {};
  /// How many rows the file holds.
  std::uint64_t rows = 0;
  /// A sentence on each kind of wrong verdict, crash or fault.
  std::vector<std::string> alarms = {};
  /// Whether a verdict is wrong, or two contradict each other.
  bool wrong = false;
  /// Whether a formula was refused as bad input.
  bool refused = false;
  /// How many runs Slurm has lost.
  std::uint64_t lost = 0;
  /// It was cancelled. IfExists::Resume goes on from there.
  bool interrupted = false;
};

/// If a cancellation comes before the first run is due, it throws Failure.
BenchReport bench(const BenchOptions& options, const Control& control = {});

struct PlannedRuns {
  /// A line for each, with its limits and its outside solvers' commands.
  std::vector<std::string> runs = {};
  /// How long they take on so many cores if every one times out.
  Seconds longest = {};
  std::size_t cores = 1;
};

/// What `bench` would do. It makes no run, and writes no file.
PlannedRuns dry_run(const BenchOptions& options, const Control& control = {});

struct FrontierOptions {
  std::size_t least = 1;
  std::optional<std::size_t> most = {};
  /// Stop bisecting so many percent from the answer.
  std::size_t precision = 0;
};

/// Finds the largest size of each family that each configuration solves in time. `families` has
/// names without sizes, and `targets` at most one suite. It takes no filter, repetition or shard.
BenchReport frontier(const BenchOptions& options, const FrontierOptions& range = {},
                     const Control& control = {});

/// What is built in, for people: a row of texts for each of the `families`, `configs`, `options` or
/// `suites`. The first cell is its name.
std::vector<Row> catalog(const std::string& what, const Control& control = {});

struct Instance {
  /// `counter-10`, say.
  std::string name;
  std::string text = {};
};

struct GenerateOptions {
  /// Take families from the generators of this suite too.
  std::optional<std::string> suite = {};
  /// Start each text with its known verdict, as a comment that `bench` checks.
  bool expect = false;
};

/// Passes on each instance of families such as `counter=1..1024x2`. Control::on_progress has their
/// number before the first is made.
void generate_instances(const std::vector<std::string>& families,
                        const std::function<void(const Instance&)>& on_instance,
                        const GenerateOptions& options = {}, const Control& control = {});

}  // namespace ltlrace::v1
