// Solving a formula that a user's program has put in place of the problem.
#pragma once

#include <string_view>

#include "engine/solve.h"

namespace ltlrace {

/// `text` is what `config.preprocess` printed, which is trusted to be equisatisfiable. The answer
/// has a witness only if the model, carried over by the names of its symbols, is one of `original`
/// too. Otherwise a SAT is unchecked. Throws SolverFailure if the text is no formula, and as
/// `solve` does.
Answer solve_preprocessed(Problem& original, std::string_view text, const Config& config,
                          const SolveOptions& options);

}  // namespace ltlrace
