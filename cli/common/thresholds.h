// What compare and track have in common: the options that say what counts as a regression.
#pragma once

#include <vector>

#include "cli/framework/command.h"
#include "ltlrace/report.h"

namespace ltlrace::cli {

/// `own`, then those options.
std::vector<Option> with_threshold_options(std::vector<Option> own);
v1::Thresholds read_thresholds(const Arguments& arguments);
/// Prints its text. The status goes by --strict.
Exit print_comparison(const Arguments& arguments, const v1::Comparison& comparison);

}  // namespace ltlrace::cli
