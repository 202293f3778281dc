// PNML has no initial values, and tools differ on them, so a net that depends on one deserves a
// word.
#pragma once

#include <vector>

#include "engine/formats/pnml/data.h"
#include "engine/formats/pnml/net.h"

namespace ltlrace::pnml {

/// Warns of each variable without an initial value that a guard may read before it is written.
/// `accesses` has an entry for each transition.
void warn_of_unwritten(process::Builder& builder, const Net& net,
                       const std::vector<Access>& accesses);

/// For variables that were to start at 0, outside their bounds. Throws InputError if a guard may
/// read one before it is written, and otherwise warns.
void check_never_zero(process::Builder& builder, const Net& net,
                      const std::vector<Access>& accesses, const std::set<std::size_t>& variables);

}  // namespace ltlrace::pnml
