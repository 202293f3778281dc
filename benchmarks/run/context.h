// The machine and the program that measure. context.cpp settles what is known before the first
// run, and measure.cpp makes a run.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "benchmarks/run/instance_loader.h"
#include "benchmarks/run/logs.h"
#include "benchmarks/run/run.h"

namespace ltlrace::benchmarks {

struct ContextOptions {
  /// The worker.
  std::string program = {};
  /// For the records.
  std::string version = {};
  /// Runs share them, and by default the memory in as many equal parts.
  std::size_t cores = 1;
  portfolio::Definitions defined = {};
  std::optional<LogFolder> logs = {};
  /// Runs are only listed, so no solver is asked for its version.
  bool dry_run = false;
  /// Whether each UNSAT is followed by a search for its certificate.
  bool certify = false;
};

class BenchContext {
 public:
  explicit BenchContext(ContextOptions options);

  /// One for each configuration of the settings. Throws InputError for a name that is unknown, or
  /// an outside solver that is not installed.
  std::vector<BenchConfig> configs(const Settings& settings);
  /// The titles of the outside solvers' own columns, over all those configurations.
  const std::vector<std::string>& added_columns() const { return added_columns_; }
  const InstanceLoader& loader() const { return loader_; }

  /// The cells that are known before the run, but for the digest and the start.
  results::Record blank_record(const Run& run) const;
  /// Any thread may call it.
  Measurement measure(const Run& run, const std::vector<int>& cores,
                      const portfolio::Stop& stop) const;

 private:
  BenchConfig config_of(const portfolio::RaceConfig& race, const Settings& settings);
  std::string solver_version(const portfolio::RaceConfig& race);
  const std::string& version_of(Backend backend);
  const std::string& version_of(const Config& config);
  const std::string& version_of(const portfolio::OutsideSolver& outside);
  std::string setup_of(const BenchConfig& config);
  const std::string& build_of(const std::vector<std::string>& command);

  ContextOptions options_;
  std::string host_;
  std::string cpu_;
  InstanceLoader loader_;
  std::vector<std::string> added_columns_;
  std::map<Backend, std::string> backend_versions_;
  std::map<std::pair<std::string, OptionValues>, std::string> program_versions_;
  std::map<std::string, std::string> outside_versions_;
  std::map<std::vector<std::string>, std::string> builds_;
};

/// A limit on CPU time is the last word of a row's `setup`: `cpu_time=2`. Empty if there is none.
inline constexpr std::string_view cpu_limit_key = "cpu_time=";
std::string cpu_limit_word(const portfolio::Limits& limits);

}  // namespace ltlrace::benchmarks
