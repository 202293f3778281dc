// A system over bit-vectors as one over integers, so that every arithmetic prover applies.
#pragma once

#include "engine/transform/pass.h"

namespace ltlrace {

/// Rewrites the system so that it has the same lengths of runs, and no bit-vectors. It assumes
/// nothing about overflow. Throws Unsupported if the system has theories beyond arithmetic and
/// bit-vectors, and as IntegerTranslator does.
BackTranslation bits_to_integers(TermStore& store, TransitionSystem& system);

}  // namespace ltlrace
