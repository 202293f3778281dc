#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_induction(Task& task);

}  // namespace ltlrace
