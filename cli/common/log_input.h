// How check and monitor are told what the columns of a log mean.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "ltlrace/check.h"

namespace ltlrace::cli {

/// `others`, and then --case, --activity, --time, --decimal and --strict.
std::vector<Option> with_log_options(std::vector<Option> others);
v1::LogOptions log_options(const Arguments& arguments);

}  // namespace ltlrace::cli
