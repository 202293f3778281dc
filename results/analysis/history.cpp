#include "results/analysis/history.h"

#include <algorithm>
#include <map>
#include <utility>

#include "results/analysis/statistics.h"

namespace ltlrace::results {
namespace {

/// Values over their instances' first ones. An instance that joins later joins at the level that
/// the others have reached, so that its joining moves nothing.
class RelativeMean {
 public:
  using Values = std::vector<std::pair<const CaseSeries*, double>>;

  std::optional<double> next(const Values& values) {
    std::vector<double> ratios;
    for (const auto& [series, value] : values) {
      const auto base = bases_.find(series);
      if (base != bases_.end()) ratios.push_back(value / base->second);
    }
    if (const auto mean = estimate_geometric_mean(ratios)) level_ = mean->value;
    for (const auto& [series, value] : values) bases_.try_emplace(series, value / level_);
    return values.empty() ? std::nullopt : std::optional(level_);
  }

 private:
  std::map<const CaseSeries*, double> bases_;
  double level_ = 1;
};

CurvePoint curve_point(std::size_t version, const Sample& sample) {
  CurvePoint point = {version, sample.mostly_solved(), sample.median_time()};
  if (const std::vector<double> times = sample.times_at_least(); !times.empty()) {
    point.fastest_s = std::ranges::min(times);
    point.slowest_s = std::ranges::max(times);
  }
  if (const auto efforts = sample.efforts(); !efforts.empty()) point.effort = efforts.front();
  return point;
}

Trend trend_of(const std::string& config, const std::vector<CaseSeries>& cases) {
  std::map<std::size_t, std::vector<const CaseSeries*>> by_version;
  std::map<const CaseSeries*, bool> ever_solved;
  for (const CaseSeries& series : cases) {
    if (series.config != config) continue;
    for (const auto& [version, sample] : series.samples) {
      by_version[version].push_back(&series);
      ever_solved[&series] |= sample.mostly_solved();
    }
  }
  Trend trend = {config};
  RelativeMean time;
  RelativeMean effort;
  for (const auto& [version, present] : by_version) {
    TrendPoint& point = trend.points.emplace_back(TrendPoint{version});
    RelativeMean::Values times;
    RelativeMean::Values efforts;
    for (const CaseSeries* series : present) {
      const Sample& sample = series->samples.at(version);
      const Record& run = *sample.runs().front();
      const CurvePoint own = curve_point(version, sample);
      point.solver_version = run.solver_version;
      point.solved += own.solved ? 1 : 0;
      point.par2 += sample.par2() / static_cast<double>(present.size());
      if (own.solved && own.effort > 0U) efforts.emplace_back(series, double(*own.effort));
      const double seconds = own.solved ? own.time->seconds : run.timeout_s.value_or(0);
      if (!ever_solved[series] || seconds <= 0) continue;
      times.emplace_back(series, seconds);
      point.time_is_bound |= !own.solved;
    }
    point.instances = present.size();
    point.timed = times.size();
    point.time = time.next(times);
    if (point.solver_version == trend.points.front().solver_version)
      point.effort = effort.next(efforts);
  }
  return trend;
}

}  // namespace

History history(const std::vector<ResultFile>& files, const CompareOptions& options) {
  History found = {versions_of(files)};
  const std::vector<CaseSeries> cases = series_of(found.versions);
  for (const CaseSeries& series : cases) {
    if (std::ranges::count(found.trends, series.config, &Trend::config) == 0)
      found.trends.push_back(trend_of(series.config, cases));
    Curve& curve = found.curves.emplace_back(Curve{series.instance, series.config});
    for (const auto& [version, sample] : series.samples)
      curve.points.push_back(curve_point(version, sample));
  }
  found.steps = find_steps(found.versions, cases, options);
  return found;
}

}  // namespace ltlrace::results
