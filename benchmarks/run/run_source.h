// A source of runs whose next ones may depend on the results of the last.
#pragma once

#include <optional>

#include "benchmarks/run/context.h"

namespace ltlrace::benchmarks {

/// One thread at a time calls it.
class RunSource {
 public:
  virtual ~RunSource() = default;

  /// A run that has not been taken or finished. Nothing if none can start before another finishes,
  /// or none is left.
  virtual std::optional<Run> take() = 0;
  virtual void finish(const Run& run, const results::Record& record) = 0;
  /// The run that a row of a result file stands for, if it is one of ours and is not finished.
  virtual std::optional<Run> find(const results::Record& record) const = 0;
  /// How many runs there are over all shards, if that is known beforehand.
  virtual std::optional<std::size_t> planned() const = 0;
  /// A hash of their names, whatever their order. Empty if they are not known.
  virtual std::string plan() const = 0;
};

}  // namespace ltlrace::benchmarks
