// Checks a witness with loops without writing it out.
#pragma once

#include "engine/witness/check.h"

namespace ltlrace::witness {

/// The witness has segments, and no defect. It is accepted or rejected only by an argument over all
/// iterations, and is otherwise Unchecked. It needs no solver.
CheckResult check_segments(Problem& problem, const Witness& witness);

}  // namespace ltlrace::witness
