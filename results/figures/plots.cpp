// The styles, and the cactus, scatter and scaling plots. Those of a history are in
// history_plots.cpp.
#include "results/figures/plots.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ltlrace::results {
namespace {

constexpr std::uint32_t black = 0x111111;

Series cactus_series(const std::string& label, const Style& style, const CaseList& cases,
                     const PlotOptions& options) {
  Series series = {.label = label, .style = style, .has_band = true};
  std::vector<double> lows;
  std::vector<double> highs;
  for (const CaseResult* one : cases) {
    const std::optional<double> cost = one->is_solved() ? one->value(options.metric) : std::nullopt;
    if (!cost) continue;
    series.points.push_back({0, *cost, one->run().instance});
    if (!options.spread) continue;
    const Interval spread = one->spread(options.metric).value_or(Interval{*cost, *cost});
    lows.push_back(spread.low);
    highs.push_back(spread.high);
  }
  // The band lies between the cactus of the best repetitions and that of the worst.
  std::ranges::stable_sort(series.points, {}, &Point::y);
  std::ranges::sort(lows);
  std::ranges::sort(highs);
  const bool varies = lows != highs;
  for (std::size_t i = 0; i < series.points.size(); ++i) {
    series.points[i].x = static_cast<double>(i + 1);
    if (varies) series.points[i].y_spread = Interval{lows[i], highs[i]};
  }
  return series;
}

struct FailureMark {
  const char* label;
  Mark mark;
  std::set<Status> statuses;
};

void add_scaling_series(Chart& chart, const std::string& config, const CaseList& cases,
                        const PlotOptions& options, std::map<Mark, Series>& legend) {
  const Style& style = options.styles.at(config);
  const auto point_of = [&](const CaseResult* one) {
    Point point = {static_cast<double>(one->run().n.value_or(0)),
                   one->value(options.metric).value_or(0), one->run().instance};
    if (options.spread) point.y_spread = one->spread(options.metric);
    if (!one->is_solved()) point.note = name(one->status);
    return point;
  };
  const auto points_of = [&](const std::set<Status>& statuses) {
    std::vector<Point> points;
    for (const CaseResult* one : cases) {
      if (statuses.contains(one->status)) points.push_back(point_of(one));
    }
    return points;
  };
  chart.series.push_back({config, style, points_of({Status::Sat, Status::Unsat}), config});
  // The crosses of all configurations share one line, so this shows whose is whose.
  const auto [last, next] = reach_of(cases);
  if (last != nullptr && next != nullptr && next->status == Status::Timeout) {
    Point from = point_of(last);
    from.y_spread.reset();
    chart.series.push_back({"",
                            {.colour = style.colour, .stroke = Stroke::Dotted, .weight = 0.6},
                            {from, point_of(next)},
                            config});
  }
  for (const auto& [label, mark, statuses] :
       {FailureMark{"timeout", Mark::Cross, {Status::Timeout}},
        {"unknown, memout or error", Mark::Plus, {Status::Unknown, Status::Memout, Status::Error}},
        {"wrong", Mark::Star, {Status::Wrong}}}) {
    const std::vector<Point> points = points_of(statuses);
    if (points.empty()) continue;
    chart.series.push_back(
        {"", {.colour = style.colour, .mark = mark, .size = 1.3}, points, config});
    legend[mark] = {label, {.mark = mark, .size = 1.3}};
  }
}

}  // namespace

// Okabe and Ito's colours first, then Tol's: both suit colour-blind readers.
std::vector<std::uint32_t> palette() {
  return {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288,
          0x882255, 0x999933, 0x117733, 0xaa4499, 0x8c613c, 0x44aa99};
}

Styles styles_of(const ChosenRuns& runs) {
  constexpr std::array marks = {Mark::Circle, Mark::Square, Mark::Triangle, Mark::Diamond};
  constexpr std::array strokes = {Stroke::Solid, Stroke::Dashed, Stroke::DashDotted,
                                  Stroke::Dotted};
  std::vector<std::string> configs =
      runs.all_configs().size() <= 8 ? runs.all_configs() : runs.configs();
  const auto portfolio = std::ranges::find_if(configs, [&](const std::string& config) {
    return runs.name_in_files(config) == "portfolio";
  });
  std::vector<std::uint32_t> colours = palette();
  if (portfolio != configs.end()) {
    std::rotate(configs.begin(), portfolio, portfolio + 1);
    colours.insert(colours.begin(), black);
  }
  Styles styles;
  for (std::size_t i = 0; i < configs.size(); ++i) {
    styles[configs[i]] = {.colour = colours[i % colours.size()],
                          .mark = marks.at(i % 4),
                          .stroke = strokes.at((i + i / 8) % 4),
                          .filled = i / 4 % 2 == 0};
  }
  return styles;
}

Chart cactus_plot(const Cases& cases, const PlotOptions& options) {
  Chart chart = {
      "", {"instances solved", false, true, {0}}, {options.metric.title_with_unit(), true}};
  for (const std::string& config : cases.configs()) {
    const CaseList& own = cases.of_config(config);
    Series series = cactus_series(config, options.styles.at(config), own, options);
    series.config = config;
    // One that solves nothing stays in the legend. One that lacks the metric would seem to.
    if (!series.points.empty() || std::ranges::none_of(own, &CaseResult::is_solved))
      chart.series.push_back(std::move(series));
  }
  const CaseList best = cases.virtual_best(
      [&](const CaseResult& one) { return one.value(options.metric).value_or(HUGE_VAL); });
  if (best.empty()) return chart;
  chart.series.push_back(cactus_series("virtual best", {.stroke = Stroke::Solid, .weight = 0.7},
                                       best, {options.metric, {}}));
  chart.series.back().role = "virtual best";
  return chart;
}

Chart scatter_frame(const Cases& cases, const std::vector<std::string>& configs,
                    const Metric& metric) {
  double greatest = 0;
  double limit = 0;
  for (const std::string& config : configs) {
    for (const CaseResult* one : cases.of_config(config)) {
      if (one->is_solved()) greatest = std::max(greatest, one->value(metric).value_or(0));
      if (metric.is_wall_time()) limit = std::max(limit, one->sample.longest_limit());
    }
  }
  const double beyond = limit > greatest ? limit : std::max(1.5 * greatest, 1e-3);
  const Axis axis = {metric.title_with_unit(), true};
  const std::vector<std::uint32_t> colours = palette();
  using Direction = Guide::Direction;
  return {.title = "",
          .x = axis,
          .y = axis,
          .series = {{.label = "sat", .style = {colours[0], Mark::Circle}, .role = "sat"},
                     {.label = "unsat", .style = {colours[1], Mark::Triangle}, .role = "unsat"},
                     {.label = "unsolved by one or both",
                      .style = {black, Mark::Cross},
                      .role = "unsolved"}},
          .guides = {{Direction::Diagonal, 1, Stroke::Solid},
                     {Direction::Diagonal, 10, Stroke::Dotted},
                     {Direction::Diagonal, 0.1, Stroke::Dotted},
                     {Direction::Horizontal, beyond},
                     {Direction::Vertical, beyond}},
          .is_square = true};
}

Chart scatter_plot(const Cases& cases, const std::string& x, const std::string& y,
                   const PlotOptions& options) {
  Chart chart = scatter_frame(cases, {x, y}, options.metric);
  chart.x.title.insert(0, x + ": ");
  chart.y.title.insert(0, y + ": ");
  const auto place = [&](const CaseResult* one) {
    return one->is_solved() ? one->value(options.metric) : chart.guides.back().at;
  };
  for (const CaseList& instance : cases.instances()) {
    const CaseResult* first = case_of(instance, x);
    const CaseResult* second = case_of(instance, y);
    if (first == nullptr || second == nullptr || !place(first) || !place(second)) continue;
    Point point = {place(first).value_or(0), place(second).value_or(0), first->run().instance};
    if (options.spread) {
      point.x_spread = first->spread(options.metric);
      point.y_spread = second->spread(options.metric);
    }
    const bool both = first->is_solved() && second->is_solved();
    std::ranges::find(chart.series, both ? name(first->status) : "unsolved", &Series::role)
        ->points.push_back(point);
  }
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
  return chart;
}

std::vector<Chart> scaling_plots(const Cases& cases, const PlotOptions& options) {
  std::vector<Chart> charts;
  for (auto [family, all] : cases.families()) {
    if (all.front()->run().n == all.back()->run().n) continue;
    std::erase_if(all, [&](const CaseResult* one) {
      return one->status == Status::Skipped || !one->value(options.metric);
    });
    Chart chart = {family, {"N", true, true}, {options.metric.title_with_unit(), true}};
    std::map<Mark, Series> legend;
    for (const std::string& config : cases.configs()) {
      const CaseList own = cases_of(all, config);
      if (!own.empty()) add_scaling_series(chart, config, own, options, legend);
    }
    for (const auto& entry : legend) chart.series.push_back(entry.second);
    std::set<double> limits;
    for (const CaseResult* one : all) {
      if (one->status == Status::Timeout && options.metric.is_wall_time())
        limits.insert(one->sample.longest_limit());
    }
    for (const double limit : limits) chart.guides.push_back({Guide::Direction::Horizontal, limit});
    if (!all.empty()) charts.push_back(std::move(chart));
  }
  return charts;
}

}  // namespace ltlrace::results
