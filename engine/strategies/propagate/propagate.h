#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_propagate(Task& task);
std::string encode_propagate(Task& task);

}  // namespace ltlrace
