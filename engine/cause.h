// Why an answer is UNKNOWN. Code decides by this, and never by the sentence that goes with it.
#pragma once

#include <cstdint>

namespace ltlrace {

enum class UnknownCause : std::uint8_t {
  None,         // There is a verdict.
  Bound,        // Every length that the bound allows has been refuted.
  Solver,       // The SMT solver gave no answer to a query that was needed.
  Unsupported,  // The strategy or the solver cannot handle something in the formula.
  Incomplete,   // The strategy has tried all that it can, or met a limit of its own.
  Cancelled,    // The caller has asked for a stop.
};

}  // namespace ltlrace
