// From runs to the descriptions of their charts.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "results/analysis/choice.h"
#include "results/analysis/history.h"
#include "results/figures/chart.h"

namespace ltlrace::results {

/// Configurations differ in colour, mark and dashes, so that they can be told apart in grey too.
using Styles = std::map<std::string, Style>;

/// Up to eight configurations each look the same in every figure, whichever of them are chosen.
Styles styles_of(const ChosenRuns& runs);
/// The colours in the order in which they are given out.
std::vector<std::uint32_t> palette();

struct PlotOptions {
  Metric metric;
  Styles styles;
  /// Whether points have the least and the most over their repetitions.
  bool spread = false;
};

/// Each configuration's solved instances in the order of their cost, and the virtual best.
Chart cactus_plot(const Cases& cases, const PlotOptions& options);

/// One configuration against another, with what is unsolved on a line beyond all other values.
Chart scatter_plot(const Cases& cases, const std::string& x, const std::string& y,
                   const PlotOptions& options);
/// The same without points and without names in the titles of the axes, for any two of `configs`.
/// Its last guide gives the place of what is unsolved.
Chart scatter_frame(const Cases& cases, const std::vector<std::string>& configs,
                    const Metric& metric);

/// The cost against the size, for each family that has several sizes.
std::vector<Chart> scaling_plots(const Cases& cases, const PlotOptions& options);

/// What a history can show of a configuration as a whole, and the first two of each instance.
inline constexpr std::array<std::string_view, 4> trend_keys = {"wall_s", "effort", "solved",
                                                               "par2"};

/// With the steps, and the solvers' versions. `key` is one of trend_keys.
Chart trend_plot(const History& history, std::string_view key, const Styles& styles);
/// One for each instance.
std::vector<Chart> curve_plots(const History& history, std::string_view key, const Styles& styles,
                               bool spread);

}  // namespace ltlrace::results
