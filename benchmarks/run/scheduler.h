// Makes runs on oneTBB, each on cores of its own.
#pragma once

#include <functional>
#include <vector>

#include "benchmarks/run/run_source.h"

namespace ltlrace::benchmarks {

/// These are called one at a time, from any thread.
struct Observer {
  std::function<void(const Run&)> started;
  /// Not for a run that was cancelled.
  std::function<void(const Run&, Measurement&)> finished;
};

/// Raises the soft limit on descriptors, which many cores would pass: each member of a race takes
/// up to six.
void allow_descriptors(std::size_t cores);

/// Returns when nothing is left, or `stop` is requested; no process is left either way. Runs start
/// in the source's order, so a race that needs all cores is not passed by narrower runs for ever.
/// An exception, such as the observer's on a full disk, cancels all runs and is thrown on.
void schedule(RunSource& source, const BenchContext& context, std::vector<int> cores,
              const portfolio::Stop& stop, const Observer& observer);

}  // namespace ltlrace::benchmarks
