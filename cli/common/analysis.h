// How `analyze` prints its answers.
#pragma once

#include <string>

#include "ltlrace/analyze.h"

namespace ltlrace::cli {

// Each ends in a line break.

std::string analysis_text(const v1::Analysis& analysis, bool with_traces);
std::string analysis_json(const v1::Analysis& analysis, const v1::ParseOptions& options);

}  // namespace ltlrace::cli
