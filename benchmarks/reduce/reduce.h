// Shrinks a formula while a configuration still fails on it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "benchmarks/reduce/failure.h"

namespace ltlrace::benchmarks {

struct ReduceOptions {
  std::string text;
  ReadOptions reading;
  FailureOptions failure;
  /// It always holds the smallest formula so far. Its extension may ask for another format.
  std::string out;
  std::vector<int> cores;
};

struct Reduction {
  /// Empty if a stop was requested before the failure was seen.
  std::string text = {};
  /// How it is to be read.
  ReadOptions reading = {};
  std::size_t tests = 0;
};

/// `note` gets lines of progress. Throws InputError, also if the formula does not fail, and
/// results::Error.
Reduction reduce(const ReduceOptions& options, const BenchContext& context,
                 const portfolio::Stop& stop, const std::function<void(const std::string&)>& note);

}  // namespace ltlrace::benchmarks
