// The figures and tables that `report` writes as files of their own.
#pragma once

#include <string>
#include <vector>

#include "ltlrace/report.h"
#include "results/analysis/choice.h"

namespace ltlrace::library {

// Each gives the contents of a file with this extension, such as `.pdf`, and warns of what would
// make them mislead.

/// For --figure. Throws InputError if gnuplot is needed, and is missing or fails.
std::string figure_file(const v1::ReportOptions& wanted, const results::ChosenRuns& runs,
                        const std::string& extension, const v1::Control& control);
/// For --table.
std::string table_file(const v1::ReportOptions& wanted, const results::ChosenRuns& runs,
                       const std::string& extension, const v1::Control& control);

}  // namespace ltlrace::library
