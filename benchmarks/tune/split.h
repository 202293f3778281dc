// Divides a suite's instances into those to tune on, and those that are held out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "benchmarks/run/run.h"

namespace ltlrace::benchmarks {

/// It points into the suite.
struct TuningInstance {
  Instance instance;
  const Group* group = nullptr;
};

struct Split {
  std::vector<TuningInstance> training = {};
  std::vector<TuningInstance> held_out = {};
};

/// Each family and folder has its share of both parts, and of every stretch of them, since a budget
/// may reach only their beginnings. It depends only on the names and the seed. Throws InputError
/// unless both parts get an instance.
Split split_instances(const Suite& suite, std::size_t held_out_percent, std::uint64_t seed);

}  // namespace ltlrace::benchmarks
