// The options of the libraries that several strategies use, filled in from the user's.
#pragma once

#include "engine/control/reduction.h"
#include "engine/invariants/schedule.h"
#include "engine/search/fresh_solver.h"
#include "engine/search/minimality.h"
#include "engine/strategies/options.h"

namespace ltlrace {

Solving solving_of(const Options& options);
Minimality minimality_of(const Options& options);
/// A kind for which the strategy has no option of its own follows `invariants`.
InvariantOptions invariant_options(const Options& options);
ReductionOptions reduction_options(const Options& options, const ReductionLimits& limits);

}  // namespace ltlrace
