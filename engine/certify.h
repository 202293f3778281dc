// Carries a proof back through the passes and the construction of the system, to the formula.
#pragma once

#include <string>

#include "engine/search/proof.h"
#include "engine/transform/pipeline.h"

namespace ltlrace {

/// The script of a certificate, which nothing has checked yet. The pipeline must have kept the
/// origins. Throws Unsupported if the proof speaks of something that has no meaning in the formula.
std::string certificate_script(Problem& problem, const Pipeline& pipeline, const Proof& proof,
                               const std::string& description);

}  // namespace ltlrace
