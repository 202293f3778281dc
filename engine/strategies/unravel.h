#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_unravel(Task& task);
std::string encode_unravel(Task& task);

}  // namespace ltlrace
