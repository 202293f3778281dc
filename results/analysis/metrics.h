// The costs of a run that can be plotted and tabled.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "results/file/reader.h"

namespace ltlrace::results {

struct Metric {
  /// Its column.
  std::string key;
  std::string title;
  std::function<std::optional<double>(const Record&)> of;
  /// `s`, `MB`, or empty for a count.
  std::string unit = {};

  /// Only there does a timeout have a value: the limit.
  bool is_wall_time() const { return key == "wall_s"; }
  /// `wall time (s)`.
  std::string title_with_unit() const { return unit.empty() ? title : title + " (" + unit + ')'; }
};

/// Wall time, then the others that some run has, and the further columns that hold only numbers.
std::vector<Metric> recorded_metrics(const std::vector<ResultFile>& files);
/// One of those, by its column. Throws Error.
Metric find_metric(const std::vector<ResultFile>& files, const std::string& key);

}  // namespace ltlrace::results
