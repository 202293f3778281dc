// Evaluates a formula on a witness, straight from the semantics. It shares no code with the
// encodings, so that it can catch their mistakes.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace {

/// Gives the truth value of a sentence over Bool, Int and Real that has no free symbol and never
/// divides by zero, or nothing if it cannot tell.
using SentenceOracle = std::function<std::optional<bool>(Term sentence)>;

enum class CheckStatus : std::uint8_t {
  Accepted,
  Rejected,
  Unchecked,  // The truth value hangs on a quantified subformula that the oracle did not settle.
};

struct CheckResult {
  CheckStatus status = CheckStatus::Rejected;
  /// Unless accepted: why, in the user's terms.
  std::string detail;
};

/// Whether `problem.formula` holds in the first state of `witness`.
CheckResult check_witness(Problem& problem, const Witness& witness, const SentenceOracle& oracle);

}  // namespace ltlrace
