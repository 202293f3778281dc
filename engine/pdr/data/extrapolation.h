// Generalising a sequence of cubes that differ only in their constants.
#pragma once

#include <optional>

#include "engine/pdr/data/reached_states.h"

namespace ltlrace {

/// A cube that contains `later`, and what would follow it if the constants went on changing as they
/// have since `earlier`. It holds of no reached state at the location. Nothing if none is found.
std::optional<DataCube> extrapolate(TermStore& store, ReachedStates& reached, std::size_t location,
                                    const DataCube& earlier, const DataCube& later);

}  // namespace ltlrace
