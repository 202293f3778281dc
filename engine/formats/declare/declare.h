// Declare models with data, in the .decl format of RuM and Declare4Py.
#pragma once

#include <string_view>

#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace {

bool recognise_declare(std::string_view text);

/// The models are the traces that keep every constraint, with one event in each state. Each
/// constraint is one of the problem's conjuncts.
Input read_declare(const Source& source, const ReadOptions& options);

}  // namespace ltlrace
