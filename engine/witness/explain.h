// Says why a formula does not hold on a witness.
#pragma once

#include <string>

#include "engine/witness/evaluator.h"

namespace ltlrace::witness {

/// Names a subformula and a state that account for `value`, the problem's value in the first state:
/// False or Unknown. For a recorded log, it is the failure that is evident earliest.
std::string explain(const Problem& problem, Structure& structure, Evaluator& evaluator,
                    Truth value);

struct Failure {
  std::size_t state = 0;
  /// The state by which it is evident: the length of the word, if only its end shows it.
  std::size_t evident = 0;
  std::string text;
};

/// The same account of a formula that is false, with its place apart from its text.
Failure find_failure(const Problem& problem, Structure& structure, Evaluator& evaluator);

}  // namespace ltlrace::witness
