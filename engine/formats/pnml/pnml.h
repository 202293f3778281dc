// Data Petri nets in PNML, in ProM's dialect (`x'`) and in that of .pnmlx files (`x_r`, `x_w`).
#pragma once

#include <string_view>

#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace {

bool recognise_pnml(std::string_view text);

/// The models are the runs from the initial marking to a final one, or with `options.partial` to
/// any. A state holds a marking, the variables' values, and the transition that fires from there.
Input read_pnml(const Source& source, const ReadOptions& options);

}  // namespace ltlrace
