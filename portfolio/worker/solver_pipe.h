// A solver's program, as a child of the worker.
#pragma once

#include <memory>

#include "engine/smt/backend.h"
#include "engine/smt/piped/channel.h"

namespace ltlrace::portfolio {

/// Starts the program on two pipes. It shares our stderr, process group, cores and priority, so
/// the worker's supervisor measures it and holds it to the limits. From now on we ignore SIGPIPE.
/// Throws SolverFailure if it cannot be started.
std::unique_ptr<Channel> start_solver_program(const SolverProgram& program);

}  // namespace ltlrace::portfolio
