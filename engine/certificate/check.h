// Checks a certificate of UNSAT. Nothing in this folder uses the encodings, passes or strategies.
#pragma once

#include <string>
#include <string_view>

#include "engine/logic/problem.h"
#include "engine/smt/effort.h"
#include "engine/witness/check.h"

namespace ltlrace {

/// Accepted only if the script's invariant proves that `problem.formula` has no model. Unchecked if
/// neither Z3 nor cvc5 settles an obligation. Throws InputError, with `name`, if it cannot be read.
CheckResult check_certificate(Problem& problem, std::string_view script, const std::string& name,
                              Effort& effort);

}  // namespace ltlrace
