// One run: what it is, and what comes of it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "benchmarks/suite/suite.h"
#include "engine/formats/input.h"
#include "portfolio/race/race_config.h"
#include "results/file/record.h"

namespace ltlrace::benchmarks {

inline constexpr portfolio::Seconds default_timeout{60};
/// A batch system ends a job by signalling all its processes, and may reach a child before us. So
/// a death by a signal is only a result if we are still here this much later.
inline constexpr portfolio::Seconds signal_delay{0.2};

/// A family's member, or a file. It points into the family table, or into a suite.
struct Instance {
  const Family* family = nullptr;
  std::size_t n = 0;
  const FormulaFile* file = nullptr;

  std::string name() const;
  /// Null unless a suite defines its family.
  const Generator* generator() const { return family != nullptr ? generator_of(*family) : nullptr; }
  bool is_built_in() const { return family != nullptr && generator() == nullptr; }
  /// Whether a program makes its text, which may take long, or fail.
  bool needs_program() const { return generator() != nullptr && generator()->text.empty(); }
};

/// Its families' members, then its files.
std::vector<Instance> instances_of(const Group& group);
/// The configurations that the settings name, each once. Throws InputError for an unknown name.
std::vector<portfolio::RaceConfig> races_of(const Settings& settings,
                                            const portfolio::Definitions& defined);

/// A configuration, with all that is fixed about its runs.
struct BenchConfig {
  portfolio::RaceConfig race;
  portfolio::Limits limits;
  std::size_t cores = 1;
  /// What the settings say of how to read an instance.
  ReadOptions reading = {};
  std::string solver_version = {};
  std::string setup = {};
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
  /// The settings, and what the instance says of itself before its text is read.
  ReadOptions read_options() const;
  /// `-Real` or `-flexible`, say: under other options the same text is another formula.
  std::string digest_suffix() const;
  /// What its family or an expected.tsv says, if that holds under the options.
  std::optional<Verdict> listed_verdict() const;
};

struct Measurement {
  results::Record record;
  /// It was stopped from outside, so the record means nothing.
  bool cancelled = false;
  /// The formula could not be read. The record says why.
  bool refused = false;
  /// About its formula, or its log.
  std::vector<std::string> warnings = {};
};

}  // namespace ltlrace::benchmarks
