// Planning problems in PDDL. `engine/pddl` parses and grounds them.
#pragma once

#include <string_view>

#include "engine/formats/input.h"
#include "engine/pddl/model.h"
#include "support/source.h"

namespace ltlrace {

bool recognise_pddl(std::string_view text);
/// Whether the text defines a problem, but not its domain.
bool needs_domain(std::string_view text);
/// Whether the text defines a domain, and no problem.
bool is_only_domain(std::string_view text);

/// The problem with its domain, not grounded. Throws InputError.
pddl::Model read_pddl_model(const Source& source, const ReadOptions& options);
Input read_pddl(const Source& source, const ReadOptions& options);

}  // namespace ltlrace
