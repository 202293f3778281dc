#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_horn(Task& task);

}  // namespace ltlrace
