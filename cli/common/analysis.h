// How `analyze` prints its answers.
#pragma once

#include <string>

#include "library/questions/requirements/requirements.h"
#include "library/questions/soundness/soundness.h"

namespace ltlrace::cli {

// Each ends in a line break.

std::string soundness_text(const soundness::Soundness& answer);
std::string soundness_json(const soundness::Soundness& answer, const ReadOptions& options);

/// `traces` has the path of each requirement's trace, which may be empty, or else no entries.
std::string requirements_text(const requirements::Report& report,
                              const std::vector<std::string>& traces);
std::string requirements_json(const requirements::Report& report,
                              const std::vector<std::string>& traces);

}  // namespace ltlrace::cli
