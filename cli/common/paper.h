// The figures and tables that `report` writes as files of their own.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "results/analysis/choice.h"

namespace ltlrace::cli {

// Each gives the contents of a file with this extension, such as `.pdf`, and warns of what would
// make them mislead.

/// For --figure. Throws InputError if gnuplot is needed, and is missing or fails.
std::string figure_file(const Arguments& arguments, const results::ChosenRuns& runs,
                        const std::string& extension);
/// For --table.
std::string table_file(const Arguments& arguments, const results::ChosenRuns& runs,
                       const std::string& extension);

}  // namespace ltlrace::cli
