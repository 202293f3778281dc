// Where the parts of a figure go on the paper. Lengths are in points, from the bottom left.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "results/figures/chart.h"

namespace ltlrace::results {

inline constexpr double points_per_cm = 72 / 2.54;
inline constexpr double font_size = 8;
inline constexpr double line_width = 0.8;
/// Of a legend's sample of a line.
inline constexpr double sample_length = 18;

struct Size {
  double width = 0;
  double height = 0;
};

struct Position {
  double x = 0;
  double y = 0;
};

struct Tick {
  double value;
  std::string text;
  /// If there is one, the tick reads as ten to this power.
  std::optional<int> power = {};
};

struct Scale {
  double min = 0;
  double max = 1;
  std::vector<Tick> ticks = {};
  /// Whether their texts run upwards, as they are too long to stand side by side.
  bool is_turned = false;
};

struct Panel {
  /// Without the points that its axes cannot show. Guides have become its first series.
  Chart chart;
  Scale x = {};
  Scale y = {};
  /// Of the area between the axes.
  Position corner = {};
  Size size = {};
  /// How far the middle of each axis's title is from that area.
  double x_title_offset = 0;
  double y_title_offset = 0;
};

struct LegendEntry {
  std::string label;
  Style style;
  /// Where its sample starts.
  Position position = {};
};

/// One or more charts in a grid, above one legend.
struct Figure {
  Size size = {};
  std::string title = {};
  std::vector<Panel> panels = {};
  std::vector<LegendEntry> legend = {};
  /// How many points are left out, as a logarithmic axis has no place for zero.
  std::size_t left_out = 0;
};

/// By default one chart is as wide as a column of a paper, and several are as wide as its page.
/// Throws Error if there is nothing to draw, or no room for it.
Figure lay_out(std::vector<Chart> charts, const std::string& title, std::optional<Size> size);

/// A long line has a mark only at every so many points.
std::size_t mark_interval(const Series& series);

}  // namespace ltlrace::results
