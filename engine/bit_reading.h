// The form in which a strategy sees bit-vectors: as they are, or as integers.
#pragma once

#include <functional>

#include "engine/strategies/strategy.h"

namespace ltlrace {

/// Whether a run of the system is a model of the formula.
using ModelTest = std::function<bool(const Witness&)>;

/// Runs the strategy. Its evidence speaks of `system`, whatever it was given.
Outcome run_on_system(Task& task, const Strategy& strategy, const TransitionSystem& system,
                      const Options& options, const ModelTest& is_model);

/// What the strategy's `encode` gives. It is never of a system with more runs.
std::string encode_system(Task& task, const Strategy& strategy, const TransitionSystem& system,
                          const Options& options);

}  // namespace ltlrace
