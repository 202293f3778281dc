// The table of subcommands.
#pragma once

#include <vector>

#include "cli/framework/command.h"

namespace ltlrace::cli {

/// In the order of the help.
std::vector<Command> commands();

}  // namespace ltlrace::cli
