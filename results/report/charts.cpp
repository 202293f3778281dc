#include "results/report/charts.h"

#include <fmt/format.h>

#include <array>
#include <map>
#include <unordered_map>

namespace ltlrace::results {
namespace {

std::string css_colour(std::uint32_t colour) { return fmt::format("#{:06x}", colour); }

PageJson stroke_json(Stroke stroke) {
  switch (stroke) {
    case Stroke::None: return nullptr;
    case Stroke::Solid: return PageJson::array();
    case Stroke::Dashed: return {6, 3};
    case Stroke::Dotted: return {2, 3};
    case Stroke::DashDotted: return {8, 3, 2, 3};
  }
  return nullptr;
}

// By Chart.js's names.
PageJson mark_json(Mark mark) {
  switch (mark) {
    case Mark::None: return nullptr;
    case Mark::Circle: return "circle";
    case Mark::Square: return "rect";
    case Mark::Triangle: return "triangle";
    case Mark::Diamond: return "rectRot";
    case Mark::Cross: return "crossRot";
    case Mark::Plus: return "cross";
    case Mark::Star: return "star";
  }
  return nullptr;
}

PageJson style_json(const Style& style) {
  return {{"colour", css_colour(style.colour)},
          {"shape", mark_json(style.mark)},
          {"dash", stroke_json(style.stroke)},
          {"filled", style.filled},
          {"weight", style.weight},
          {"size", style.size}};
}

PageJson axis_json(const Axis& axis) {
  return {{"title", axis.title},
          {"isLog", axis.is_log},
          {"counts", axis.counts},
          {"includes", axis.includes},
          {"categories", axis.categories}};
}

PageJson ratio_json(const std::optional<double>& ratio) {
  return ratio ? PageJson(*ratio) : PageJson();
}

class ChartPacker {
 public:
  ChartPacker(const ChosenRuns& runs, bool spread)
      : runs_(runs), styles_(styles_of(runs)), spread_(spread) {}

  PageJson pack(const std::vector<Metric>& metrics) {
    PageJson packed = {{"styles", PageJson::array()}, {"histories", PageJson::array()}};
    for (const auto& [config, style] : styles_)
      packed["styles"].push_back(PageJson::array({config, style_json(style)}));
    for (const std::uint32_t colour : palette()) packed["palette"].push_back(css_colour(colour));
    packed["views"].push_back(view("latest", runs_.latest(), metrics));
    if (runs_.versions().size() > 1) {
      for (const Version& version : runs_.versions())
        packed["views"].push_back(view(version.label, version.runs, metrics));
      packed["histories"] = histories();
    }
    packed["instances"] = instances_;
    return packed;
  }

 private:
  PageJson view(const std::string& label, const std::vector<const Record*>& runs,
                const std::vector<Metric>& metrics) {
    const Cases cases = runs_.cases(runs);
    PageJson charts = PageJson::array();
    for (const Metric& metric : metrics) {
      const PlotOptions options = {metric, styles_, spread_};
      charts.push_back({{"cactus", chart_json(cactus_plot(cases, options))},
                        {"scatter", chart_json(scatter_frame(cases, cases.configs(), metric))},
                        {"scaling", charts_json(scaling_plots(cases, options))}});
    }
    return {{"label", label}, {"charts", std::move(charts)}};
  }

  // One of all runs, with the curves of the instances, and one of each family.
  PageJson histories() {
    const History whole = history(runs_.files());
    PageJson all = PageJson::array({history_json(whole, nullptr)});
    for (const char* key : {"wall_s", "effort"})
      all[0]["curves"][key] = charts_json(curve_plots(whole, key, styles_, spread_));
    std::map<std::string, std::vector<ResultFile>> families;
    for (const ResultFile& file : runs_.files()) {
      for (const Record& run : file.records) {
        std::vector<ResultFile>& own = families[run.family];
        if (own.empty() || own.back().path != file.path) own.push_back({file.path, file.info, {}});
        own.back().records.push_back(run);
      }
    }
    for (const auto& [family, files] : families) {
      if (families.size() > 1) all.push_back(history_json(history(files), family));
    }
    return all;
  }

  PageJson history_json(const History& history, const PageJson& family) {
    PageJson packed = {
        {"family", family}, {"points", PageJson::array()}, {"steps", PageJson::array()}};
    for (const std::string_view key : trend_keys)
      packed["trends"].push_back(chart_json(trend_plot(history, key, styles_)));
    for (const Trend& trend : history.trends) {
      for (const TrendPoint& point : trend.points) {
        packed["points"].push_back({{"config", trend.config},
                                    {"version", history.versions[point.version].label},
                                    {"solver", point.solver_version},
                                    {"instances", point.instances},
                                    {"solved", point.solved},
                                    {"par2", point.par2},
                                    {"time", ratio_json(point.time)},
                                    {"isBound", point.time_is_bound},
                                    {"effort", ratio_json(point.effort)}});
      }
    }
    for (const Step& step : history.steps) {
      packed["steps"].push_back({{"config", step.config},
                                 {"instance", step.instance},
                                 {"version", history.versions[step.version].label},
                                 {"after", history.versions[step.last_unchanged].label},
                                 {"change", name(step.change)},
                                 {"fails", fails(step.change)},
                                 {"why", step.reason}});
    }
    return packed;
  }

  PageJson charts_json(const std::vector<Chart>& charts) {
    PageJson packed = PageJson::array();
    for (const Chart& chart : charts) packed.push_back(chart_json(chart));
    return packed;
  }

  PageJson chart_json(const Chart& chart) {
    constexpr std::array directions = {"horizontal", "vertical", "diagonal"};
    PageJson packed = {{"title", chart.title},        {"x", axis_json(chart.x)},
                       {"y", axis_json(chart.y)},     {"isSquare", chart.is_square},
                       {"series", PageJson::array()}, {"guides", PageJson::array()}};
    for (const Series& series : chart.series) packed["series"].push_back(series_json(series));
    for (const Guide& guide : chart.guides) {
      packed["guides"].push_back(
          {{"direction", directions.at(static_cast<std::size_t>(guide.direction))},
           {"at", guide.at},
           {"dash", stroke_json(guide.stroke)},
           {"label", guide.label}});
    }
    return packed;
  }

  // The points are columns, which take the least room. The last two are by position, and sparse.
  PageJson series_json(const Series& series) {
    std::vector<double> xs;
    std::vector<double> ys;
    std::vector<std::size_t> instances;
    PageJson spreads = PageJson::object();
    PageJson notes = PageJson::object();
    for (const Point& point : series.points) {
      if (point.y_spread)
        spreads[std::to_string(xs.size())] = {point.y_spread->low, point.y_spread->high};
      if (!point.note.empty()) notes[std::to_string(xs.size())] = point.note;
      xs.push_back(point.x);
      ys.push_back(point.y);
      const auto [entry, is_new] = positions_.try_emplace(point.instance, instances_.size());
      if (is_new) instances_.emplace_back(point.instance);
      instances.push_back(entry->second);
    }
    return {{"label", series.label},
            {"config", series.config},
            {"role", series.role},
            {"style", style_json(series.style)},
            {"hasBand", series.has_band},
            {"xs", xs},
            {"ys", ys},
            {"instances", instances},
            {"spreads", std::move(spreads)},
            {"notes", std::move(notes)}};
  }

  const ChosenRuns& runs_;
  const Styles styles_;
  const bool spread_;
  std::vector<std::string> instances_;
  std::unordered_map<std::string_view, std::size_t> positions_;
};

}  // namespace

PageJson page_charts(const ChosenRuns& runs, const std::vector<Metric>& metrics, bool spread) {
  return ChartPacker(runs, spread).pack(metrics);
}

}  // namespace ltlrace::results
