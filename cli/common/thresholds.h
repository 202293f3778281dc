// What compare and track have in common: the options that say what counts as a regression.
#pragma once

#include <vector>

#include "cli/framework/command.h"
#include "results/analysis/compare.h"

namespace ltlrace::cli {

/// `own`, then those options.
std::vector<Option> with_threshold_options(std::vector<Option> own);
results::CompareOptions read_thresholds(const Arguments& arguments);

}  // namespace ltlrace::cli
