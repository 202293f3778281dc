// Says why a formula does not hold on a witness.
#pragma once

#include <string>

#include "engine/witness/evaluator.h"

namespace ltlrace::witness {

/// Names a subformula and a state that account for `value`, the problem's value in the first state:
/// False or Unknown. For a recorded log, it is the failure that is evident earliest.
std::string explain(const Problem& problem, Structure& structure, Evaluator& evaluator,
                    Truth value);

}  // namespace ltlrace::witness
