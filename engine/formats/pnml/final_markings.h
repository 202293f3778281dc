// Where the runs of a net end. Tools say so in two ways, and many leave it out.
#pragma once

#include <vector>

#include "engine/formats/pnml/net.h"

namespace ltlrace::pnml {

struct FinalMarkings {
  std::vector<Marking> markings;
  /// The places that a marking names may hold more tokens than it says.
  bool at_least = false;
};

/// Those that the file gives. Failing that, a net with exactly one sink ends there, with a note.
/// Throws InputError.
FinalMarkings final_markings(process::Builder& builder, const Net& net);

}  // namespace ltlrace::pnml
