// The description of a chart. plots.h makes one from runs; the page, gnuplot and pgfplots draw it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "results/analysis/statistics.h"

namespace ltlrace::results {

enum class Mark : std::uint8_t { None, Circle, Square, Triangle, Diamond, Cross, Plus, Star };
enum class Stroke : std::uint8_t { None, Solid, Dashed, Dotted, DashDotted };

/// Of guides, and of what belongs to no configuration.
inline constexpr std::uint32_t grey = 0x7a8594;

struct Style {
  /// 0xRRGGBB.
  std::uint32_t colour = grey;
  Mark mark = Mark::None;
  Stroke stroke = Stroke::None;
  bool filled = false;
  /// Relative to the usual width of a line, and the usual size of a mark.
  double weight = 1;
  double size = 1;
};

struct Point {
  double x = 0;
  double y = 0;
  /// The instance that it stands for, if any. It refers to a record.
  std::string_view instance = {};
  /// Over the repetitions.
  std::optional<Interval> x_spread = {};
  std::optional<Interval> y_spread = {};
  /// What the page says of it, if that is more than its instance and value.
  std::string note = {};
};

struct Series {
  /// Its entry in the legend. Empty for none.
  std::string label;
  Style style;
  std::vector<Point> points = {};
  /// The configuration that it is hidden with on the page, if any.
  std::string config = {};
  /// By which the page finds a series that depends on its controls: `virtual best` in a cactus
  /// plot, and `sat`, `unsat` and `unsolved` in a scatter plot.
  std::string role = {};
  /// Whether the spread is drawn as a band along the line, rather than as bars.
  bool has_band = false;
};

struct Axis {
  std::string title;
  bool is_log = false;
  /// Whether its ticks must be whole numbers.
  bool counts = false;
  /// Values that its range must include, beside those of the points. Of categories, those
  /// that keep their label where there is no room for all.
  std::vector<double> includes = {};
  /// If there are any, they label the positions 0, 1, 2 and so on.
  std::vector<std::string> categories = {};
};

/// A thin line across the chart.
struct Guide {
  /// At y = `at`, x = `at` or y = `at` * x.
  enum class Direction : std::uint8_t { Horizontal, Vertical, Diagonal };

  Direction direction;
  double at;
  Stroke stroke = Stroke::Dashed;
  /// Written along a vertical one.
  std::string label = {};
};

struct Chart {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series = {};
  std::vector<Guide> guides = {};
  /// Whether both axes have one range and one length.
  bool is_square = false;
};

}  // namespace ltlrace::results
