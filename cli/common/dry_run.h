// What `bench --dry-run` prints.
#pragma once

#include <cstddef>

#include "benchmarks/run/experiment.h"

namespace ltlrace::cli {

/// A line on stdout for each run that is left, with its limits and its outside solvers' commands.
/// Then, on stderr, their number and the longest that they can take on `cores`.
void print_runs(benchmarks::Experiment& experiment, std::size_t cores);

}  // namespace ltlrace::cli
