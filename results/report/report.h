// The HTML report. This side packs the runs and the descriptions of their charts; the scripts in
// page/ draw those, and make the tables under the page's filters.
#pragma once

#include <string>

#include "results/analysis/choice.h"

namespace ltlrace::results {

struct PageOptions {
  std::string title;
  /// The metric to open with, by its column.
  std::string metric;
  /// One of the runs' configurations. If it is empty, the page chooses one to compare with.
  std::string baseline = {};
  bool spread = false;
};

/// One page, with the data, the scripts and Chart.js inside.
std::string report(const ChosenRuns& runs, const PageOptions& options);

/// Whether the file is a page that report() made.
bool is_report(const std::string& path);

}  // namespace ltlrace::results
