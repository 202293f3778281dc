#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_doubling(Task& task);
std::string encode_doubling(Task& task);

}  // namespace ltlrace
