#include "results/figures/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "results/file/error.h"
#include "support/decode.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::results {
namespace {

constexpr double row_height = 1.35 * font_size;
constexpr double tick_gap = 4;
constexpr std::size_t most_panels = 36;

// An estimate that suits both Helvetica and LaTeX's fonts.
double text_width(std::string_view text) {
  double ems = 0.58 * static_cast<double>(display_width(text));
  for (const char c : text) {
    if (std::string_view(" !(),./:;[]fijlrt-").find(c) != std::string_view::npos) ems -= 0.22;
    if ((c >= 'A' && c <= 'Z') || std::string_view("mw=+%&@").find(c) != std::string_view::npos)
      ems += 0.2;
  }
  return ems * font_size;
}

// On one line, with as much of its middle left out as it takes.
std::string fitted(const std::string& whole, double width) {
  std::string text = printable(one_line(to_utf8(whole)));
  if (text_width(text) <= width) return text;
  for (std::size_t kept = std::min<std::size_t>(text.size() / 2, 200);; --kept) {
    std::size_t head = kept;
    std::size_t tail = text.size() - kept;
    while (head > 0 && continues_character(text[head])) --head;
    while (tail < text.size() && continues_character(text[tail])) ++tail;
    std::string shorter = text.substr(0, head) + "…" + text.substr(tail);
    if (kept == 0 || text_width(shorter) <= width) return shorter;
  }
}

double tick_width(const Tick& tick) {
  return tick.power ? text_width("10") + 0.75 * text_width(std::to_string(*tick.power))
                    : text_width(tick.text);
}

double widest_tick(const Scale& scale) {
  double width = 0;
  for (const Tick& tick : scale.ticks) width = std::max(width, tick_width(tick));
  return width;
}

Scale log_scale(double low, double high, bool counts, double most_ticks) {
  const double margin = std::max({1.05, std::pow(high / low, 0.04), std::sqrt(2 * low / high)});
  Scale scale = {low / margin, high * margin};
  const int first = static_cast<int>(std::floor(std::log10(scale.min)));
  const double decades = std::log10(scale.max / scale.min);
  const int stride = std::max(1, static_cast<int>(std::ceil(decades / most_ticks)));
  const bool as_powers = decades > 2 && (scale.max >= 2000 || scale.min <= 1e-4);
  std::vector<double> digits = {1};
  if (!as_powers && 3 * decades <= most_ticks + 2) digits = {1, 2, 5};
  if (decades < 0.8) digits = {1, 1.5, 2, 3, 5, 7};
  if (decades < 0.45) digits = {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8};
  for (int power = first; std::pow(10, power) <= scale.max; ++power) {
    for (const double digit : digits) {
      const double value = digit * std::pow(10, power);
      if (power % stride != 0 || value < scale.min || value > scale.max) continue;
      if (counts && value != std::floor(value)) continue;
      scale.ticks.push_back(
          {value, fmt::format("{:.6g}", value), as_powers ? std::optional(power) : std::nullopt});
    }
  }
  return scale;
}

Scale linear_scale(double low, double high, bool counts, double most_ticks) {
  const double span = high > low ? high - low : std::max(high, 1.0);
  Scale scale = {low == 0 ? 0 : low - 0.05 * span, low + 1.06 * span};
  const double rough = std::max((scale.max - scale.min) / most_ticks, counts ? 1 : 0.0);
  const double unit = std::pow(10, std::floor(std::log10(rough)));
  const double step = unit * (rough <= unit       ? 1
                              : rough <= 2 * unit ? 2
                              : rough <= 5 * unit ? 5
                                                  : 10);
  for (int i = 0; (std::ceil(scale.min / step) + i) * step <= scale.max; ++i) {
    const double value = std::abs((std::ceil(scale.min / step) + i) * step);
    const bool in_millions = scale.max >= 1e6 && scale.max < 1e10 && value > 0;
    scale.ticks.push_back(
        {value, in_millions ? fmt::format("{:.6g}M", value / 1e6) : fmt::format("{:.6g}", value)});
  }
  return scale;
}

Scale category_scale(const Axis& axis, double length, double room) {
  const auto count = static_cast<double>(axis.categories.size());
  Scale scale = {-0.6, count - 0.4};
  scale.is_turned = std::ranges::any_of(axis.categories, [&](const std::string& text) {
    return text_width(text) + 4 > length / count;
  });
  // Where not all have room, those that must be included go first.
  std::vector<double> wanted = axis.includes;
  for (std::size_t i = 0; i < axis.categories.size(); ++i) wanted.push_back(static_cast<double>(i));
  for (const double at : wanted) {
    const auto is_near = [&](const Tick& tick) {
      return std::abs(tick.value - at) * length / count < font_size;
    };
    if (std::ranges::any_of(scale.ticks, is_near)) continue;
    scale.ticks.push_back({at, fitted(axis.categories.at(static_cast<std::size_t>(at)),
                                      scale.is_turned ? room : length)});
  }
  std::ranges::sort(scale.ticks, {}, &Tick::value);
  return scale;
}

Scale scale_of(const Axis& axis, std::vector<double> values, double most_ticks) {
  values.insert(values.end(), axis.includes.begin(), axis.includes.end());
  if (axis.is_log) std::erase_if(values, [](double value) { return value <= 0; });
  if (values.empty()) values = {1};
  const auto [low, high] = std::ranges::minmax(values);
  most_ticks = std::clamp(most_ticks, 2.0, 8.0);
  return axis.is_log ? log_scale(low, high, axis.counts, most_ticks)
                     : linear_scale(0, high, axis.counts, most_ticks);
}

std::size_t drop_hidden_points(Chart& chart) {
  std::size_t dropped = 0;
  for (Series& series : chart.series) {
    dropped += std::erase_if(series.points, [&](const Point& point) {
      return (chart.x.is_log && point.x <= 0) || (chart.y.is_log && point.y <= 0);
    });
  }
  return dropped;
}

// `room` is the panel's whole cell.
void choose_scales(Panel& panel, Size room) {
  const Chart& chart = panel.chart;
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      const Interval x = point.x_spread.value_or(Interval{point.x, point.x});
      const Interval y = point.y_spread.value_or(Interval{point.y, point.y});
      xs.insert(xs.end(), {point.x, x.low, x.high});
      ys.insert(ys.end(), {point.y, y.low, y.high});
    }
  }
  if (chart.is_square) {
    xs.insert(xs.end(), ys.begin(), ys.end());
    ys = xs;
    room.width = room.height = std::min(room.width, room.height);
  }
  const double length = std::max(room.width - 40, 10.0);
  panel.x = chart.x.categories.empty() ? scale_of(chart.x, xs, length / 26)
                                       : category_scale(chart.x, length, room.height * 0.4);
  panel.y = scale_of(chart.y, ys, chart.is_square ? length / 26 : (room.height - 35) / 16);
}

// Nothing of it may lie outside the axes.
std::vector<Point> line_of(const Guide& guide, const Scale& x, const Scale& y) {
  const auto within = [&](const Scale& scale) {
    return guide.at >= scale.min && guide.at <= scale.max;
  };
  if (guide.direction == Guide::Direction::Horizontal && within(y))
    return {{x.min, guide.at}, {x.max, guide.at}};
  if (guide.direction == Guide::Direction::Vertical && within(x))
    return {{guide.at, y.min}, {guide.at, y.max}};
  const double from = std::max(x.min, y.min / guide.at);
  const double to = std::min(x.max, y.max / guide.at);
  if (guide.direction != Guide::Direction::Diagonal || from >= to) return {};
  // In steps, as it is curved where only one axis is logarithmic.
  const int steps = from > 0 ? 24 : 1;
  std::vector<Point> points = {{from, from * guide.at}};
  for (int step = 1; step <= steps; ++step) {
    const double at = step == steps ? to : from * std::pow(to / from, double(step) / steps);
    points.push_back({at, at * guide.at});
  }
  return points;
}

void finish_panel(Panel& panel) {
  Chart& chart = panel.chart;
  for (Series& series : chart.series) {
    for (Point& point : series.points) {
      if (point.x_spread) point.x_spread->low = std::max(point.x_spread->low, panel.x.min);
      if (point.y_spread) point.y_spread->low = std::max(point.y_spread->low, panel.y.min);
    }
  }
  for (Guide& guide : chart.guides) {
    guide.label = fitted(guide.label, 1.1 * panel.size.height);
    chart.series.insert(
        chart.series.begin(),
        {"", {.stroke = guide.stroke, .weight = 0.55}, line_of(guide, panel.x, panel.y)});
  }
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
  chart.title = fitted(chart.title, panel.size.width);
  chart.x.title = fitted(chart.x.title, panel.size.width + 10);
  chart.y.title = fitted(chart.y.title, panel.size.height + 20);
}

// Configurations come first. Returns the legend's height.
double lay_out_legend(Figure& figure, const std::vector<Chart>& charts) {
  for (const bool of_configs : {true, false}) {
    for (const Chart& chart : charts) {
      for (const Series& series : chart.series) {
        if (series.label.empty() || series.config.empty() == of_configs ||
            std::ranges::count(figure.legend, series.label, &LegendEntry::label) != 0)
          continue;
        figure.legend.push_back({series.label, series.style});
      }
    }
  }
  if (figure.legend.empty()) return 0;
  constexpr double gap = 8;
  const std::size_t count = figure.legend.size();
  for (LegendEntry& entry : figure.legend)
    entry.label = fitted(entry.label, figure.size.width - sample_length - 2 * gap);
  for (std::size_t rows = 1;; ++rows) {
    const std::size_t columns = (count + rows - 1) / rows;
    std::vector<double> starts(columns + 1);
    for (std::size_t i = 0; i < count; ++i) {
      starts[i % columns + 1] = std::max(
          starts[i % columns + 1], sample_length + 3 + text_width(figure.legend[i].label) + gap);
    }
    for (std::size_t i = 1; i <= columns; ++i) starts[i] += starts[i - 1];
    if (starts.back() > figure.size.width && columns > 1) continue;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t rows_below = rows - 1 - i / columns;
      figure.legend[i].position = {
          (figure.size.width - starts.back() + gap) / 2 + starts[i % columns],
          2 + row_height * (static_cast<double>(rows_below) + 0.5)};
    }
    return row_height * static_cast<double>(rows) + 4;
  }
}

// All panels get the same margins, so that their axes line up.
void place_panels(Figure& figure, std::size_t columns, Size cell, double top) {
  double y_ticks = 0;
  double x_ticks = font_size;
  double right = 4;
  double above = 4;
  for (Panel& panel : figure.panels) {
    choose_scales(panel, cell);
    y_ticks = std::max(y_ticks, widest_tick(panel.y));
    if (panel.x.is_turned) x_ticks = std::max(x_ticks, widest_tick(panel.x));
    if (panel.chart.x.categories.empty()) right = std::max(right, widest_tick(panel.x) / 2);
    if (!panel.chart.title.empty()) above = row_height + 4;
  }
  const double left = tick_gap + y_ticks + row_height + 2;
  const double below = tick_gap + x_ticks + row_height + 3;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    Panel& panel = figure.panels[i];
    const Size room = panel.size = {cell.width - left - right, cell.height - below - above};
    if (std::min(room.width, room.height) < points_per_cm) {
      throw Error(
          "the figure has no room for its plots; give a larger --size, or choose less with "
          "--config or --filter");
    }
    if (panel.chart.is_square)
      panel.size.width = panel.size.height = std::min(room.width, room.height);
    const std::size_t row = i / columns;
    panel.corner = {
        static_cast<double>(i % columns) * cell.width + left + (room.width - panel.size.width) / 2,
        top - static_cast<double>(row + 1) * cell.height + below};
    panel.x_title_offset = below - 2 - row_height / 2;
    panel.y_title_offset = left - 1 - row_height / 2;
    finish_panel(panel);
  }
}

}  // namespace

Figure lay_out(std::vector<Chart> charts, const std::string& title, std::optional<Size> size) {
  if (charts.size() > most_panels) {
    throw Error(fmt::format(
        "this figure would have {} plots, and the most is {}; choose some with --filter",
        charts.size(), most_panels));
  }
  Figure figure;
  bool has_points = false;
  for (Chart& chart : charts) {
    figure.left_out += drop_hidden_points(chart);
    for (const Series& series : chart.series) has_points |= !series.points.empty();
  }
  if (!has_points) throw Error("there is nothing to draw: no solved run has a value above zero");
  const std::size_t count = charts.size();
  figure.size.width = size ? size->width : (count == 1 ? 8.5 : 17) * points_per_cm;
  const auto fitting =
      static_cast<std::size_t>(std::max(1.0, figure.size.width / (4.2 * points_per_cm)));
  const std::size_t most_columns = size ? fitting : 3;
  const std::size_t rows = (count + most_columns - 1) / most_columns;
  const std::size_t columns = (count + rows - 1) / rows;
  figure.title = fitted(title, figure.size.width - 8);
  const double heading = title.empty() ? 0 : row_height + 4;
  const double legend = lay_out_legend(figure, charts);
  Size cell = {figure.size.width / static_cast<double>(columns), 0};
  const bool is_tall = charts[0].is_square || !charts[0].x.categories.empty();
  cell.height = size ? (size->height - heading - legend) / static_cast<double>(rows)
                     : cell.width * (is_tall       ? (charts[0].is_square ? 0.94 : 0.85)
                                     : columns > 2 ? 0.85
                                                   : 0.7);
  figure.size.height = legend + cell.height * static_cast<double>(rows) + heading;
  for (Chart& chart : charts) figure.panels.push_back({std::move(chart)});
  place_panels(figure, columns, cell, figure.size.height - heading);
  return figure;
}

std::size_t mark_interval(const Series& series) {
  const bool is_long = series.has_band ? series.points.size() > 30 : series.points.size() > 60;
  return is_long && series.style.stroke != Stroke::None ? series.points.size() / 10 : 1;
}

}  // namespace ltlrace::results
