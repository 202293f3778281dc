// Chooses the members of a portfolio, and their options, for a suite's instances.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "benchmarks/run/scheduler.h"
#include "results/file/writer.h"

namespace ltlrace::benchmarks {

struct TuneOptions {
  Selection selection = {};
  std::size_t members = 1;
  /// Wall-clock time for all of it, the runs on the held-out instances included.
  portfolio::Seconds budget{300};
  std::size_t held_out_percent = 33;
  std::uint64_t seed = 1;
  bool vary_options = true;
  /// For the suite, and for the runs.
  std::string out = {};
  std::string runs = {};
  results::IfExists if_exists = results::IfExists::Resume;
  ContextOptions context = {};
  std::vector<int> cores = {};
};

struct Tuning {
  /// Empty if a stop came before the suite was written.
  std::vector<std::string> members = {};
  std::size_t candidates = 0;
  /// The instances that were used, and all that there are, of each part.
  std::size_t trained_on = 0;
  std::size_t training = 0;
  std::size_t held_out = 0;
  /// A run of the tuned and of the default portfolio, for each held-out instance that both ran.
  std::vector<results::Record> tests = {};
  /// A line for each candidate that was ruled out for a wrong verdict.
  std::vector<std::string> wrong = {};
};

/// `note` gets lines of progress. Throws InputError, also if nothing is solved, and results::Error.
Tuning tune(const TuneOptions& options, const Suite& suite, const portfolio::Stop& stop,
            const Observer& observer, const std::function<void(const std::string&)>& note);

}  // namespace ltlrace::benchmarks
