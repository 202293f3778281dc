// The HTML report. This side packs the runs; the page's scripts, in report/, do the rest.
#pragma once

#include <string>
#include <vector>

#include "results/file/reader.h"

namespace ltlrace::results {

/// One page, with the data, the scripts and Chart.js inside. Throws Error if there are no runs,
/// or none of `baseline`. If that is empty, the page chooses the configuration to compare with.
std::string report(const std::vector<ResultFile>& files, const std::string& title,
                   const std::string& baseline = "");

/// Whether the file is a page that report() made.
bool is_report(const std::string& path);

}  // namespace ltlrace::results
