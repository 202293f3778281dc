#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_pdr(Task& task);

}  // namespace ltlrace
