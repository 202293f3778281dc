// The descriptions of charts as the page reads them, in page/charts.js and page/history.js.
#pragma once

#include <nlohmann/json.hpp>

#include "results/figures/plots.h"

namespace ltlrace::results {

using PageJson = nlohmann::json;

/// `styles`, `palette`, `views`, `histories` and `instances`. A view holds the charts of each
/// metric: the first for the latest runs, and if there are several versions, a further one for
/// each.
PageJson page_charts(const ChosenRuns& runs, const std::vector<Metric>& metrics, bool spread);

}  // namespace ltlrace::results
