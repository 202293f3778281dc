#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_explore(Task& task);

}  // namespace ltlrace
