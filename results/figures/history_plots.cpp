// The plots of a history: a configuration's trend, and the curves of single instances.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "results/figures/plots.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

// Where a solver's version changes at more than a few points, lines would hide the data. It then
// joins the labels of the axis.
void add_solver_versions(Chart& chart, const History& history) {
  std::map<std::size_t, std::set<std::string>> changes;
  std::set<std::string> constant;
  for (const Trend& trend : history.trends) {
    const TrendPoint* before = nullptr;
    const bool changes_ever = std::ranges::any_of(trend.points, [&](const TrendPoint& point) {
      return point.solver_version != trend.points.front().solver_version;
    });
    for (const TrendPoint& point : trend.points) {
      if (!changes_ever && !point.solver_version.empty()) constant.insert(point.solver_version);
      if (changes_ever && (before == nullptr || point.solver_version != before->solver_version))
        changes[point.version].insert(point.solver_version);
      before = &point;
    }
  }
  if (!constant.empty())
    chart.x.title += " (with " + short_list({constant.begin(), constant.end()}, 2) + ')';
  for (const auto& [version, names] : changes) {
    const std::string text = fmt::format("{}", fmt::join(names, ", "));
    if (changes.size() > 5) {
      chart.x.categories[version] += ", " + text;
    } else {
      chart.guides.push_back({Guide::Direction::Vertical, double(version), Stroke::Dotted, text});
    }
  }
}

Chart history_frame(const History& history, const Axis& y) {
  Chart chart = {"", {history.versions.back().commit.empty() ? "version" : "commit"}, y};
  for (const Version& version : history.versions) chart.x.categories.push_back(version.label);
  add_solver_versions(chart, history);
  return chart;
}

// Adds a line for each configuration, and marks on it. The legend names each kind of mark once.
class HistoryLines {
 public:
  HistoryLines(Chart& chart, const Styles& styles) : chart_(chart), styles_(styles) {}

  /// `bounds` are those of the points that are lower bounds. `steps` may be of any configuration.
  void add(const std::string& config, const std::vector<Point>& points,
           const std::vector<Point>& bounds, const std::vector<const Step*>& steps) {
    if (points.empty()) return;
    const Style& style = styles_.at(config);
    chart_.series.push_back({config, style, points, config});
    mark("unsolved, so at least", {.colour = style.colour, .mark = Mark::Cross, .size = 1.8},
         bounds, config);
    for (const bool worse : {true, false}) {
      std::vector<Point> marked;
      for (const Point& point : points) {
        std::vector<std::string> reasons;
        for (const Step* step : steps) {
          if (step->config == config && double(step->version) == point.x &&
              step->change != Change::CannotTell && fails(step->change) == worse)
            reasons.push_back(step->instance + ": " + step->reason);
        }
        if (reasons.empty()) continue;
        marked.push_back({.x = point.x, .y = point.y, .note = short_list(reasons, 3)});
        chart_.x.includes.push_back(point.x);
      }
      mark(worse ? "regression" : "improvement",
           {.colour = worse ? 0xb3261eU : 0x0a6b3dU,
            .mark = worse ? Mark::Circle : Mark::Square,
            .size = 2.4},
           marked, config);
    }
  }

  void finish() {
    for (const auto& entry : legend_) chart_.series.push_back(entry.second);
  }

 private:
  void mark(const std::string& label, Style style, const std::vector<Point>& points,
            const std::string& config) {
    if (points.empty()) return;
    chart_.series.push_back({"", style, points, config});
    if (style.mark == Mark::Cross) style.colour = grey;
    legend_[style.mark] = {label, style};
  }

  Chart& chart_;
  const Styles& styles_;
  std::map<Mark, Series> legend_;
};

Axis trend_axis(std::string_view key) {
  if (key == "solved") return {"instances solved", false, true, {0}};
  if (key == "par2") return {"PAR-2 (s)", false, false, {0}};
  // Without a least range, noise would fill the plot.
  return {key == "effort" ? "relative effort" : "relative time", true, false, {0.8, 1.25}};
}

std::optional<double> trend_value(const TrendPoint& point, std::string_view key) {
  if (key == "solved") return double(point.solved);
  if (key == "par2") return point.par2;
  return key == "effort" ? point.effort : point.time;
}

std::optional<Point> point_on_curve(const CurvePoint& own, bool of_effort, bool spread) {
  const auto x = static_cast<double>(own.version);
  if (of_effort) return own.effort ? std::optional(Point{x, double(*own.effort)}) : std::nullopt;
  if (!own.time) return std::nullopt;
  Point point = {x, own.time->seconds};
  if (spread && own.fastest_s < own.slowest_s)
    point.y_spread = Interval{own.fastest_s, own.slowest_s};
  return point;
}

}  // namespace

Chart trend_plot(const History& history, std::string_view key, const Styles& styles) {
  Chart chart = history_frame(history, trend_axis(key));
  std::vector<const Step*> steps;
  steps.reserve(history.steps.size());
  for (const Step& step : history.steps) steps.push_back(&step);
  HistoryLines lines(chart, styles);
  for (const Trend& trend : history.trends) {
    std::vector<Point> points;
    std::vector<Point> bounds;
    for (const TrendPoint& own : trend.points) {
      const std::optional<double> value = trend_value(own, key);
      if (!value) continue;
      points.push_back({.x = double(own.version), .y = *value, .note = own.solver_version});
      if (key == "wall_s" && own.time_is_bound) bounds.push_back(points.back());
    }
    lines.add(trend.config, points, bounds, steps);
  }
  lines.finish();
  return chart;
}

std::vector<Chart> curve_plots(const History& history, std::string_view key, const Styles& styles,
                               bool spread) {
  const bool of_effort = key == "effort";
  std::map<std::string, std::vector<const Curve*>, decltype(&naturally_before)> curves(
      naturally_before);
  for (const Curve& curve : history.curves) curves[curve.instance].push_back(&curve);
  std::map<std::string_view, std::vector<const Step*>> steps;
  for (const Step& step : history.steps) steps[step.instance].push_back(&step);
  const Chart frame =
      history_frame(history, {of_effort ? "effort" : "wall time (s)", false, of_effort, {0}});
  std::vector<Chart> charts;
  for (const auto& [instance, own] : curves) {
    Chart chart = frame;
    chart.title = instance;
    HistoryLines lines(chart, styles);
    for (const Curve* curve : own) {
      std::vector<Point> points;
      std::vector<Point> bounds;
      for (const CurvePoint& at : curve->points) {
        const std::optional<Point> point = point_on_curve(at, of_effort, spread);
        if (point) points.push_back(*point);
        if (point && !at.solved) bounds.push_back(*point);
      }
      lines.add(curve->config, points, bounds, steps[instance]);
    }
    lines.finish();
    if (!chart.series.empty()) charts.push_back(std::move(chart));
  }
  return charts;
}

}  // namespace ltlrace::results
