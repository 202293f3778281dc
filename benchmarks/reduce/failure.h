// How a configuration fails on a formula, and whether it fails alike on another.
#pragma once

#include <optional>
#include <string>

#include "benchmarks/run/context.h"
#include "benchmarks/run/temporary_folder.h"
#include "portfolio/outside/pattern.h"

namespace ltlrace::benchmarks {

struct FailureOptions {
  BenchConfig config;
  /// Whose verdict the configuration's is held against.
  BenchConfig against;
  /// If given, failures are alike when their messages match it.
  std::optional<portfolio::Pattern> match = {};
};

struct Observation {
  /// What happened, for the user.
  std::string message;
  /// Empty if that is no failure. Otherwise the same for failures that are alike: the message,
  /// less what depends on the formula.
  std::string failure = {};
  /// Whether it took `against` to show it.
  bool by_contradiction = false;
};

class FailureTest {
 public:
  /// Formulas are read with `reading`, and saved for outside solvers with this extension.
  FailureTest(const BenchContext& context, FailureOptions options, const ReadOptions& reading,
              std::string extension);

  /// Looks for any failure, which later formulas must repeat. Their time limits follow from the
  /// time that this one took. Throws InputError if the formula is refused.
  Observation observe_original(const std::string& text, int core, const portfolio::Stop& stop);
  /// Threads may call it at once, each with a core of its own.
  bool fails_alike(const std::string& text, int core, const portfolio::Stop& stop) const;

 private:
  FormulaFile save(const std::string& text, int core) const;
  Observation observe(const Measurement& run) const;
  Observation compare(const Measurement& run, const Measurement& other) const;

  const BenchContext& context_;
  FailureOptions options_;
  std::string extension_;
  TemporaryFolder folder_;
  Observation original_;
  results::Status original_status_ = results::Status::Unknown;
};

}  // namespace ltlrace::benchmarks
