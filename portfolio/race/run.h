// From a configuration and a formula to the result: the entry point of this component.
#pragma once

#include <functional>

#include "portfolio/race/race_config.h"

namespace ltlrace::portfolio {

/// Parses the formula within the limits. The reply has its `info`, or says why not.
Result inspect(const Query& query, const Setup& setup);

/// Races the configuration. If `on_parsed` is given, it is called first, unless the formula is
/// refused. Choosing the portfolio counts towards the time and its limit.
Result run(const RaceConfig& config, const Query& query, const Setup& setup,
           const std::function<void(const FormulaInfo&)>& on_parsed = {});

}  // namespace ltlrace::portfolio
