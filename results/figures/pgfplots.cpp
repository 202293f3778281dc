#include <fmt/format.h>
#include <fmt/ranges.h>

#include "results/analysis/latex.h"
#include "results/figures/drawing.h"

namespace ltlrace::results {
namespace {

std::string tikz_colour(std::uint32_t colour) {
  return fmt::format("{{rgb,255:red,{};green,{};blue,{}}}", colour >> 16, colour >> 8 & 255,
                     colour & 255);
}

std::string tikz_mark(const Style& style) {
  const std::string filled = style.filled ? "*" : "";
  switch (style.mark) {
    case Mark::None: return "none";
    case Mark::Circle: return style.filled ? "*" : "o";
    case Mark::Square: return "square" + filled;
    case Mark::Triangle: return "triangle" + filled;
    case Mark::Diamond: return "diamond" + filled;
    case Mark::Cross: return "x";
    case Mark::Plus: return "+";
    case Mark::Star: return "asterisk";
  }
  return "";
}

std::string_view tikz_stroke(Stroke stroke) {
  switch (stroke) {
    case Stroke::None: return "only marks";
    case Stroke::Solid: return "solid";
    case Stroke::Dashed: return "densely dashed";
    case Stroke::Dotted: return "densely dotted";
    case Stroke::DashDotted: return "dashdotted";
  }
  return "";
}

std::string tikz_style(const Style& style) {
  const bool is_full = style.mark == Mark::Circle || style.mark == Mark::Square;
  return fmt::format(
      "color={}, {}, line width={:.2f}pt, mark={}, mark size={:.2f}pt, mark options={{solid, line "
      "width=0.6pt}}",
      tikz_colour(style.colour), tikz_stroke(style.stroke), line_width * style.weight,
      tikz_mark(style), style.size * (is_full ? 1.4 : 2));
}

std::string coordinate(double x, double y) { return fmt::format("({:.7g},{:.7g})", x, y); }

std::string add_plot(const std::string& options, const std::vector<std::string>& coordinates) {
  std::string text = fmt::format("\\addplot[{}] coordinates {{", options);
  for (std::size_t i = 0; i < coordinates.size(); ++i)
    text += (i % 6 == 0 ? "\n  " : " ") + coordinates[i];
  return text + "};\n";
}

std::string pgf_spread(const Series& series) {
  const std::string colour = tikz_colour(series.style.colour);
  std::vector<std::string> outline;
  std::vector<std::string> way_back;
  std::string bars;
  const auto bar = [&](const std::string& from, const std::string& to) {
    bars += fmt::format("\n  (axis cs:{} -- (axis cs:{}", from.substr(1), to.substr(1));
  };
  for (const Point& point : series.points) {
    if (point.x_spread)
      bar(coordinate(point.x_spread->low, point.y), coordinate(point.x_spread->high, point.y));
    if (!point.y_spread) continue;
    outline.push_back(coordinate(point.x, point.y_spread->low));
    way_back.push_back(coordinate(point.x, point.y_spread->high));
    if (!series.has_band) bar(outline.back(), way_back.back());
  }
  if (!bars.empty()) return fmt::format("\\draw[color={}, line width=0.5pt]{};\n", colour, bars);
  if (outline.empty()) return "";
  outline.insert(outline.end(), way_back.rbegin(), way_back.rend());
  return add_plot(fmt::format("draw=none, fill={}, fill opacity=0.2", colour), outline);
}

std::string pgf_axis(char name, const Axis& axis, const Scale& scale) {
  std::vector<std::string> values;
  std::vector<std::string> texts;
  for (const Tick& tick : scale.ticks) {
    values.push_back(fmt::format("{:.7g}", tick.value));
    texts.push_back(tick.power ? fmt::format("{{$10^{{{}}}$}}", *tick.power)
                               : '{' + escape_latex(tick.text) + '}');
  }
  // The comma keeps the braces of a single label.
  return fmt::format(
      "  {0}mode={1}, {0}min={2:.7g}, {0}max={3:.7g}, {0}tick={{{4}}},\n  "
      "{0}ticklabels={{{5},}},\n",
      name, axis.is_log ? "log" : "normal", scale.min, scale.max, fmt::join(values, ","),
      fmt::join(texts, ","));
}

std::string tikz_node(const std::string& text, Position at, std::string_view options = "") {
  if (text.empty()) return "";
  return fmt::format("\\node[{}] at ({:.1f}bp,{:.1f}bp) {{\\strut {}}};\n", options, at.x, at.y,
                     escape_latex(text));
}

std::string pgf_panel(const Panel& panel) {
  const Chart& chart = panel.chart;
  const auto [left, bottom] = panel.corner;
  const auto [width, height] = panel.size;
  std::string text = fmt::format(
      "\\begin{{axis}}[at={{({:.1f}bp,{:.1f}bp)}}, scale only axis, width={:.1f}bp, "
      "height={:.1f}bp,\n{}{}"
      "  scaled ticks=false, tick pos=left, major tick length=2pt, minor tick length=0pt,\n"
      "  tick label style={{inner sep=2pt}}, {}, grid style={{black!12, very thin}}{}]\n",
      left, bottom, width, height, pgf_axis('x', chart.x, panel.x), pgf_axis('y', chart.y, panel.y),
      chart.x.categories.empty() ? "grid=major" : "ymajorgrids",
      panel.x.is_turned ? ", x tick label style={rotate=90, anchor=east}" : "");
  for (const Series& series : chart.series) text += pgf_spread(series);
  for (const Series& series : chart.series) {
    std::vector<std::string> coordinates;
    coordinates.reserve(series.points.size());
    for (const Point& point : series.points) coordinates.push_back(coordinate(point.x, point.y));
    std::string options = tikz_style(series.style);
    if (const std::size_t every = mark_interval(series); every > 1)
      options += fmt::format(", mark repeat={}, mark phase={}", every,
                             (coordinates.size() - 1) % every + 1);
    if (!series.label.empty()) text += "% " + escape_latex(series.label) + '\n';
    text += add_plot(options, coordinates);
  }
  for (const Guide& guide : chart.guides) {
    if (guide.label.empty()) continue;
    text += fmt::format(
        "\\node[rotate=90, anchor=north west, inner sep=2pt, font=\\tiny, black!60] at (axis "
        "cs:{:.7g},{:.7g}) {{{}}};\n",
        guide.at, panel.y.min, escape_latex(guide.label));
  }
  return text + "\\end{axis}\n" +
         tikz_node(chart.title, {left + width / 2, bottom + height + 0.9 * font_size}) +
         tikz_node(chart.x.title, {left + width / 2, bottom - panel.x_title_offset}) +
         tikz_node(chart.y.title, {left - panel.y_title_offset, bottom + height / 2}, "rotate=90");
}

}  // namespace

std::string to_pgfplots(const Figure& figure) {
  const auto [width, height] = figure.size;
  std::string text = fmt::format(
      "{} It needs "
      "\\usepackage{{pgfplots}}.\n\\begin{{tikzpicture}}[font=\\fontsize{{{}}}{{{}}}\\selectfont]\n"
      "\\useasboundingbox (0,0) rectangle ({:.1f}bp,{:.1f}bp);\n{}",
      latex_signature, font_size, font_size + 1, width, height,
      tikz_node(figure.title, {width / 2, height - font_size}));
  for (const Panel& panel : figure.panels) text += pgf_panel(panel);
  for (const auto& [label, style, at] : figure.legend) {
    text += fmt::format(
        "\\draw[{0}, mark indices=2] plot coordinates {{({1:.1f}bp,{4:.1f}bp) "
        "({2:.1f}bp,{4:.1f}bp) ({3:.1f}bp,{4:.1f}bp)}};\n",
        tikz_style(style), at.x, at.x + sample_length / 2, at.x + sample_length, at.y);
    text += tikz_node(label, {at.x + sample_length + 3, at.y}, "anchor=west, inner sep=0pt");
  }
  return text + "\\end{tikzpicture}%\n";
}

}  // namespace ltlrace::results
