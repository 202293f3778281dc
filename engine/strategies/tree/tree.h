#pragma once

#include "engine/strategies/strategy.h"

namespace ltlrace {

Outcome run_tree(Task& task);
/// The tableau down to the bound, as Graphviz.
std::string draw_tree(Task& task);

}  // namespace ltlrace
