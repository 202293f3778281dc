// From some model to a shortest one, by races under a bound.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "portfolio/race/race_config.h"

namespace ltlrace::portfolio {

/// How short a model can be.
struct LengthBound {
  /// No model has fewer states. If the model has this many, it is a shortest one.
  std::uint64_t least = 1;
  /// Otherwise, why the search ended.
  std::string obstacle = {};
};

/// Looks for a model of at most so many states. The first search is given less time, since
/// others follow if it fails.
using BoundedRace = std::function<Result(std::uint64_t states, bool first)>;

/// Replaces `model`, a result with the status Sat, by ever shorter ones. Its status becomes Wrong
/// if two searches contradict each other. It takes O(log n) searches for a model of n states.
LengthBound minimise_length(Result& model, const BoundedRace& search);

/// The same with real races, which share what is left of the time limit, and whose time is added to
/// the model's. Since any may never end, without a limit each gets a minute, or ten times as long
/// as the model took.
LengthBound shorten(Result& model, const RaceConfig& config, Query query, Setup setup);

}  // namespace ltlrace::portfolio
