// From a lineup and a formula to the result: the entry point of this component.
#pragma once

#include <functional>

#include "portfolio/race/race_config.h"

namespace ltlrace::portfolio {

/// Parses the formula within the limits. The reply has an outline, or says why not.
Result inspect(const Query& query, const Setup& setup);

/// Races the lineup. If `on_outline` is given, it is called first, unless the formula is refused.
/// Choosing the portfolio counts towards the time and its limit.
Result run(const Lineup& lineup, const Query& query, const Setup& setup,
           const std::function<void(const Outline&)>& on_outline = {});

}  // namespace ltlrace::portfolio
