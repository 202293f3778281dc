// Finds and reads the domain of a problem in PDDL.
#pragma once

#include <string>
#include <string_view>

#include "engine/formats/input.h"

namespace ltlrace::portfolio {

/// The domain.pddl beside the file, or one folder up. Empty if there is none.
std::string domain_beside(const std::string& problem_path);

/// The options with `domain` and `domain_text` filled in, if the text needs them. Throws InputError
/// if the domain cannot be read. That none is found is left for the reader to say.
ReadOptions with_domain(std::string_view text, ReadOptions options);

}  // namespace ltlrace::portfolio
