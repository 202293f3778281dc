#include "library/calls/paper.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "library/calls/common.h"
#include "portfolio/process/process.h"
#include "results/figures/drawing.h"
#include "results/figures/plots.h"
#include "results/figures/tables.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

using results::Cases;
using results::Chart;
using results::ChosenRuns;

results::Metric read_metric(const v1::ReportOptions& wanted, const ChosenRuns& runs) {
  return find_metric(runs.files(), wanted.metric.value_or("wall_s"));
}

/// `of_totals` is for what adds up over the instances, and so needs the same ones on all sides.
void warn_of_caveats(const v1::Control& control, const Cases& cases, const results::Metric& metric,
                     bool of_totals) {
  if (of_totals && cases.is_uneven())
    warn(control, "the configurations did not all run the same instances");
  for (const std::string& caveat : cases.caveats(metric)) warn(control, one_line(caveat));
  for (const std::string& config : cases.configs()) {
    const auto lacking = std::ranges::count_if(
        cases.of_config(config),
        [&](const results::CaseResult* one) { return one->is_solved() && !one->value(metric); });
    if (lacking == 0) continue;
    warn(control,
         one_line(fmt::format("{} has no {} for {}", config, metric.title,
                              counted(static_cast<std::uint64_t>(lacking), "solved instance"))));
  }
}

/// `8.5x6cm`, or `8.5cmx6cm`.
std::optional<results::Size> read_size(const v1::ReportOptions& wanted) {
  const auto& given = wanted.size;
  if (!given) return std::nullopt;
  const std::map<std::string_view, double> units = {{"cm", results::points_per_cm},
                                                    {"mm", results::points_per_cm / 10},
                                                    {"in", 72},
                                                    {"pt", 72 / 72.27}};
  const auto number = [](std::string_view text, double& value) {
    const char* end = std::from_chars(text.data(), text.data() + text.size(), value).ptr;
    return text.substr(static_cast<std::size_t>(end - text.data()));
  };
  const std::size_t cross = std::min(given->find('x'), given->size());
  results::Size size;
  const std::string_view first = number(std::string_view(*given).substr(0, cross), size.width);
  const std::string_view second =
      number(std::string_view(*given).substr(std::min(cross + 1, given->size())), size.height);
  const auto is_length = [](double points) {
    return points >= 2 * results::points_per_cm && points <= 100 * results::points_per_cm;
  };
  if (units.contains(second) && (first.empty() || units.contains(first))) {
    size = {size.width * units.at(first.empty() ? second : first), size.height * units.at(second)};
    if (is_length(size.width) && is_length(size.height)) return size;
  }
  throw InputError(
      fmt::format("--size takes a width and a height of 2 to 100 cm, in cm, mm, in or pt, as in "
                  "8.5x6cm, not {}",
                  quote(*given)));
}

/// The baseline, or else the first that --config names, goes against each of the others. With
/// neither, it is the best two.
std::vector<Chart> scatter_plots(const v1::Control& control, const v1::ReportOptions& wanted,
                                 const ChosenRuns& runs, const Cases& cases,
                                 const results::PlotOptions& options) {
  std::vector<std::string> configs = cases.configs();
  if (configs.size() < 2)
    throw InputError("a scatter plot needs two configurations, and there is only " +
                     quote(configs[0]));
  if (const auto& baseline = wanted.baseline) {
    const auto chosen = std::ranges::find(configs, runs.find_config(*baseline));
    if (chosen == configs.end())
      throw InputError(quote(*baseline) + " has no run on these instances");
    std::rotate(configs.begin(), chosen, chosen + 1);
  } else if (wanted.configs.empty() && configs.size() > 2) {
    std::ranges::stable_sort(
        configs, {}, [&](const std::string& config) { return mean_par2(cases.of_config(config)); });
    configs.resize(2);
    warn(control, one_line(fmt::format(
                      "this is {} against {}, the best two by PAR-2; choose others with --config",
                      configs[0], configs[1])));
  }
  std::vector<Chart> charts;
  for (std::size_t i = 1; i < configs.size(); ++i)
    charts.push_back(scatter_plot(cases, configs[0], configs[i], options));
  return charts;
}

std::vector<Chart> history_plots(const v1::ReportOptions& wanted, const ChosenRuns& runs) {
  if (runs.versions().size() < 2) {
    throw InputError(
        "a history needs runs of several versions: give the file of `ltlrace track`, or several of "
        "`bench --label`");
  }
  if (wanted.x_axis.has_value())
    throw InputError("a history has its versions along x, so it takes no --x-axis");
  const results::History history = results::history(runs.files());
  const std::string key = wanted.metric.value_or("wall_s");
  const bool has_curves = key == "wall_s" || key == "effort";
  if (std::ranges::count(results::trend_keys, key) == 0 || (wanted.per_instance && !has_curves)) {
    throw InputError(
        "in a history, --metric is wall_s or effort, or without --per-instance solved or par2, "
        "not " +
        quote(key));
  }
  const bool is_single = std::ranges::all_of(history.curves, [&](const results::Curve& curve) {
    return curve.instance == history.curves[0].instance;
  });
  if (has_curves && (is_single || wanted.per_instance))
    return curve_plots(history, key, styles_of(runs), wanted.spread);
  if (wanted.spread)
    throw InputError("in a history, only single instances have a spread: add --per-instance");
  return {trend_plot(history, key, styles_of(runs))};
}

std::vector<Chart> charts_of(const v1::Control& control, const v1::ReportOptions& wanted,
                             const ChosenRuns& runs) {
  const auto& kind = wanted.figure;
  if (kind == "history") return history_plots(wanted, runs);
  const Cases cases = runs.cases(runs.latest());
  const results::PlotOptions options = {read_metric(wanted, runs), styles_of(runs), wanted.spread};
  warn_of_caveats(control, cases, options.metric, kind == "cactus");
  if (kind == "cactus") return {cactus_plot(cases, options)};
  if (kind == "scatter") return scatter_plots(control, wanted, runs, cases, options);
  std::vector<Chart> charts = scaling_plots(cases, options);
  if (charts.empty())
    throw InputError(
        "a scaling plot needs a family that was run at several sizes, and there is none");
  if (charts.size() == 1) charts[0].title.clear();  // In a paper, the caption names it.
  return charts;
}

std::string run_gnuplot(const std::string& script) {
  if (!portfolio::find_program("gnuplot")) {
    throw InputError(
        "drawing needs gnuplot: install the package gnuplot-nox, or give --out a name that ends in "
        ".tex");
  }
  const portfolio::MemoryFile file(script);
  portfolio::Capture drawn = portfolio::capture(
      {.command = {"gnuplot", "--default-settings", file.path()}, .time = portfolio::Seconds(600)},
      nullptr, 1024 * portfolio::megabyte);
  if (drawn.succeeded() && !drawn.output.empty()) return std::move(drawn.output);
  throw InputError(one_line("gnuplot failed with " + describe(drawn.termination) +
                            portfolio::last_line_of(drawn.errors)));
}

results::Table against_baseline(const v1::Control& control, const v1::ReportOptions& wanted,
                                const ChosenRuns& runs, const results::TableOptions& options) {
  const auto& baseline = wanted.baseline;
  if (!baseline) throw InputError("--table baseline needs --baseline CONFIG");
  results::ResultFile file = {runs.files().front().path, {}, {}};
  for (const results::Record* run : runs.latest()) file.records.push_back(*run);
  const results::BaselineComparison comparison =
      compare_to_baseline(file, runs.find_config(*baseline));
  for (const std::string& line : comparison.notes) note(control, one_line(line));
  return baseline_table(comparison, options);
}

results::Table chosen_table(const v1::Control& control, const v1::ReportOptions& wanted,
                            const ChosenRuns& runs, const results::TableOptions& options) {
  const auto& kind = wanted.table;
  if (kind == "baseline") return against_baseline(control, wanted, runs, options);
  const Cases cases = runs.cases(runs.latest());
  warn_of_caveats(control, cases, options.metric, kind == "scores" || kind == "families");
  if (kind == "scores") return scores_table(cases, options);
  if (kind == "families") return families_table(cases, options);
  return kind == "instances" ? instances_table(cases, options) : frontiers_table(cases, options);
}

}  // namespace

std::string figure_file(const v1::ReportOptions& wanted, const ChosenRuns& runs,
                        const std::string& extension, const v1::Control& control) {
  const std::optional<results::Size> size = read_size(wanted);
  std::vector<Chart> charts = charts_of(control, wanted, runs);
  for (Chart& chart : charts) {
    if (const auto& scale = wanted.x_axis) chart.x.is_log = scale == "log";
    if (const auto& scale = wanted.y_axis) chart.y.is_log = scale == "log";
  }
  const results::Figure figure = lay_out(std::move(charts), wanted.title.value_or(""), size);
  if (figure.left_out > 0)
    warn(control, fmt::format("a logarithmic axis has no place for zero, so the figure lacks {}",
                              counted(figure.left_out, "point")));
  if (extension == ".tex") return to_pgfplots(figure);
  using results::ImageFormat;
  return run_gnuplot(to_gnuplot(figure, extension == ".pdf"   ? ImageFormat::Pdf
                                        : extension == ".svg" ? ImageFormat::Svg
                                                              : ImageFormat::Png));
}

std::string table_file(const v1::ReportOptions& wanted, const ChosenRuns& runs,
                       const std::string& extension, const v1::Control& control) {
  const results::Table table = chosen_table(
      control, wanted, runs, {read_metric(wanted, runs), wanted.spread, extension == ".csv"});
  if (extension == ".csv") return to_csv(table);
  return extension == ".md" ? to_markdown(table) : to_latex(table);
}

}  // namespace ltlrace::library
