// One run: what it is, and how it is measured.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "benchmarks/suite/suite.h"
#include "portfolio/race/race_config.h"
#include "results/file/record.h"

namespace ltlrace::benchmarks {

inline constexpr portfolio::Seconds default_timeout{60};

/// A family's member, or a file. It points into the family table, or into a suite.
struct Instance {
  const Family* family = nullptr;
  std::size_t n = 0;
  const FormulaFile* file = nullptr;

  std::string name() const;
  /// Throws InputError if the file cannot be read.
  std::string text() const;
};

/// A configuration, with all that is fixed about its runs.
struct BenchConfig {
  portfolio::RaceConfig race;
  portfolio::Limits limits;
  std::size_t cores = 1;
  std::optional<Sort> sort = {};
  std::string solver_version = {};
};

struct Run {
  Instance instance;
  const BenchConfig* config = nullptr;
  std::size_t repetition = 1;
  /// For whoever planned it.
  std::size_t id = 0;
  /// If not empty, it is only to be recorded as skipped, for this reason.
  std::string skip = {};

  /// `counter-10, unravel/z3`, say.
  std::string title() const;
  /// `-Real` for a file that is given this sort, under which the same text is another formula.
  std::string digest_suffix() const;
};

struct Measurement {
  results::Record record;
  /// It was stopped from outside, so the record means nothing.
  bool cancelled = false;
  /// The formula could not be read. The record says why.
  bool refused = false;
  /// The parser's, about a file.
  std::vector<std::string> warnings = {};
};

/// The machine and the program that measure.
class BenchContext {
 public:
  /// `program` is the worker, and `version` goes into the records. Runs share `cores` cores, and by
  /// default the memory in as many equal parts.
  BenchContext(std::string program, std::string version, std::size_t cores,
               portfolio::Definitions defined);

  /// One for each configuration of the settings. Throws InputError for a name that is unknown, or
  /// an outside solver that is not installed.
  std::vector<BenchConfig> configs(const Settings& settings);

  /// The cells that are known before the run, but for the digest and the start.
  results::Record blank_record(const Run& run) const;
  /// Any thread may call it.
  Measurement measure(const Run& run, const std::vector<int>& cores,
                      const portfolio::Stop& stop) const;

 private:
  std::string solver_version(const portfolio::RaceConfig& race);
  const std::string& version_of(Backend backend);
  const std::string& version_of(const portfolio::OutsideSolver& outside);

  std::string program_;
  std::string version_;
  std::size_t cores_;
  portfolio::Definitions defined_;
  std::string host_;
  std::string cpu_;
  std::map<Backend, std::string> backend_versions_;
  std::map<std::string, std::string> outside_versions_;
};

}  // namespace ltlrace::benchmarks
