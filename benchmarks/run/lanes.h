// For work in which each run depends on the last: threads that each keep some cores to themselves.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "portfolio/process/stop.h"

namespace ltlrace::benchmarks {

/// Deals the cores out into lanes of `width`, calls `work` on each in a thread, and waits for all.
/// An exception requests `stop`, and is thrown on.
void on_lanes(const std::vector<int>& cores, std::size_t width, const portfolio::Stop& stop,
              const std::function<void(const std::vector<int>& lane)>& work);

}  // namespace ltlrace::benchmarks
