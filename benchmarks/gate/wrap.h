// The two names that the linker's --wrap gives to the engine's `solve`.
#pragma once

#include "engine/solve.h"

namespace ltlrace::gate {

using Solve = Answer(Problem&, const Config&, const SolveOptions&);

Solve real_solve asm("__real_" LTLRACE_SOLVE);
/// What the worker calls instead.
Solve slowed_solve asm("__wrap_" LTLRACE_SOLVE);

}  // namespace ltlrace::gate
