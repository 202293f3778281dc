#include "benchmarks/run/probe.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "portfolio/process/cores.h"

namespace ltlrace::benchmarks {
namespace {

// All the work is the C library's, so that a build with worse compiler flags does not slow the
// probe and so excuse itself. Like a solver, and unlike an arithmetic loop, it is mostly calls,
// branches and loads. Result files compare only as long as it stays the same.
double time_the_work() {
  std::array<char, 64> text{};
  long number = 1;
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < 400; ++i) {
    if (std::snprintf(text.data(), text.size(), "%ld %s %x", number + 7919, "probe", i) < 0) break;
    number = std::strtol(text.data(), nullptr, 10);
  }
  const auto spent = std::chrono::steady_clock::now() - start;
  return std::chrono::duration<double, std::micro>(spent).count();
}

}  // namespace

double probe(int core) {
  const portfolio::PinnedThread pinned(core);
  // The least of three leaves out cold caches and interrupts.
  return std::min({time_the_work(), time_the_work(), time_the_work()});
}

}  // namespace ltlrace::benchmarks
