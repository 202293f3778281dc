#include "results/analysis/metrics.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "results/analysis/versions.h"
#include "results/file/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

template <typename Number>
auto cost_in(std::optional<Number> Record::*column) {
  return [column](const Record& run) { return std::optional<double>(run.*column); };
}

// A longer number would lose digits.
std::optional<double> number_in(std::string_view cell) {
  double number = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  const bool whole_cell = error == std::errc() && end == cell.data() + cell.size();
  return whole_cell && number >= 0 && number < 1e15 ? std::optional(number) : std::nullopt;
}

template <typename Predicate>
bool any_run(const std::vector<ResultFile>& files, Predicate has_property) {
  return std::ranges::any_of(files, [&](const ResultFile& file) {
    return std::ranges::any_of(file.records, has_property);
  });
}

}  // namespace

std::vector<Metric> recorded_metrics(const std::vector<ResultFile>& files) {
  std::vector<Metric> metrics = {{"wall_s", "wall time", cost_in(&Record::wall_s), "s"},
                                 {"cpu_s", "CPU time", cost_in(&Record::cpu_s), "s"},
                                 {"peak_mb", "peak memory", cost_in(&Record::peak_mb), "MB"},
                                 {"effort", "effort", cost_in(&Record::effort)},
                                 {"terms", "terms", cost_in(&Record::terms)},
                                 {"encode_s", "encoding time", cost_in(&Record::encode_s), "s"},
                                 {"solver_s", "solver time", cost_in(&Record::solver_s), "s"}};
  for (const std::string& title : added_columns_of(files)) {
    const auto holds_text = [&](const Record& run) {
      return !run.added_cell(title).empty() && !number_in(run.added_cell(title));
    };
    if (title == commit_column || title == commit_number_column || any_run(files, holds_text))
      continue;
    metrics.push_back(
        {title, title, [title](const Record& run) { return number_in(run.added_cell(title)); }});
  }
  std::erase_if(metrics, [&](const Metric& metric) {
    return !metric.is_wall_time() &&
           !any_run(files, [&](const Record& run) { return metric.of(run).has_value(); });
  });
  return metrics;
}

Metric find_metric(const std::vector<ResultFile>& files, const std::string& key) {
  std::vector<std::string> keys;
  for (Metric& metric : recorded_metrics(files)) {
    if (metric.key == key) return std::move(metric);
    keys.push_back(one_line(metric.key));
  }
  throw Error(fmt::format("the runs have no column of numbers {}, only {}{}", quote(key),
                          fmt::join(keys, ", "), suggestion(key, keys)));
}

}  // namespace ltlrace::results
