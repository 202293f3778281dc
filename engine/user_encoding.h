// Bounded model checking with queries that a user's program writes.
#pragma once

#include <span>

#include "engine/search/task.h"
#include "engine/transform/pass.h"
#include "engine/user_program.h"

namespace ltlrace {

/// Raises the bound until a query is satisfiable, and gives its model as a witness of the problem.
/// Nothing vouches for an unsatisfiable query, so it never says UNSAT, nor that no short model
/// exists. The passes are for a program that takes VMT. Throws SolverFailure if the program prints
/// no query.
Outcome run_user_encoding(Task& task, const UserProgram& program, std::span<const Pass> passes,
                          const EncodingOpener& open);

}  // namespace ltlrace
