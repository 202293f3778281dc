// Any program that speaks SMT-LIB 2 on its standard input and output, as a back end.
#pragma once

#include <string>

#include "engine/smt/piped/channel.h"
#include "engine/smt/settings.h"

namespace ltlrace {

/// Starts the program, gives it the settings, and returns its name and version: `Z3 4.13.3`.
/// Throws SolverFailure or Unsupported if it refuses one, or does not speak SMT-LIB.
std::string identify(const SolverProgram& program, const ChannelOpener& open,
                     const SolverSettings& settings);

}  // namespace ltlrace
