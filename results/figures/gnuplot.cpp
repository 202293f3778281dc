#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "results/figures/drawing.h"

namespace ltlrace::results {
namespace {

// Within single quotes gnuplot expands nothing: no backquotes, macros or escapes. It misreads a
// doubled quote at the start, so each quote is a string of its own, joined to the rest.
std::string gnuplot_string(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? R"('."'".')" : std::string(1, c);
  return quoted + '\'';
}

int point_type(const Style& style) {
  const int filled = style.filled ? 1 : 0;
  switch (style.mark) {
    case Mark::None: return 0;
    case Mark::Plus: return 1;
    case Mark::Cross: return 2;
    case Mark::Star: return 3;
    case Mark::Square: return 4 + filled;
    case Mark::Circle: return 6 + filled;
    case Mark::Triangle: return 8 + filled;
    case Mark::Diamond: return 12 + filled;
  }
  return 0;
}

std::string_view dash_type(Stroke stroke) {
  switch (stroke) {
    case Stroke::None:
    case Stroke::Solid: return "solid";
    case Stroke::Dashed: return "(10,6)";
    case Stroke::Dotted: return "(2,5)";
    case Stroke::DashDotted: return "(12,5,2,5)";
  }
  return "";
}

class GnuplotScript {
 public:
  GnuplotScript(const Figure& figure, ImageFormat format) : figure_(figure) {
    set_terminal(format);
    line("set encoding utf8\nset multiplot\nunset key\nset pointsize 1");
    for (const Panel& panel : figure.panels) draw_panel(panel);
    draw_surroundings();
    line("unset multiplot");
  }

  std::string text() && { return std::move(text_); }

 private:
  template <typename... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }

  // Each terminal has units of its own for fonts, lines and marks. These make them all points.
  void set_terminal(ImageFormat format) {
    const auto [width, height] = figure_.size;
    const std::string common =
        fmt::format("enhanced font 'Helvetica,{}' background 'white'", font_size);
    if (format == ImageFormat::Pdf) {
      line(
          "set terminal pdfcairo size {:.4f}in,{:.4f}in {} fontscale 0.75 linewidth 2 dashlength 1",
          width / 72, height / 72, common);
      mark_size_ = 0.55;
      return;
    }
    const double zoom = (format == ImageFormat::Png ? 300.0 : 96.0) / 72;
    const std::string size = fmt::format("{:.0f},{:.0f}", width * zoom, height * zoom);
    if (format == ImageFormat::Png) {
      line("set terminal pngcairo size {} {} fontscale {:.3f} linewidth {:.3f} dashlength {:.3f}",
           size, common, zoom * 0.75, zoom, zoom / 2);
      mark_size_ = 0.55 * zoom;
    } else {
      line("set terminal svg size {} {} fontscale {:.3f} linewidth {:.3f} dashlength 0.7", size,
           common, zoom, zoom * 1.15);
      mark_size_ = 0.45 * zoom;
    }
  }

  void label(const std::string& text, Position at, std::string_view options) {
    if (text.empty()) return;
    line("set label {} at screen {:.5f},{:.5f} {} noenhanced front", gnuplot_string(text),
         at.x / figure_.size.width, at.y / figure_.size.height, options);
  }

  void set_area(Position corner, Size size) {
    const auto [width, height] = figure_.size;
    line("set lmargin at screen {:.5f}\nset rmargin at screen {:.5f}", corner.x / width,
         (corner.x + size.width) / width);
    line("set bmargin at screen {:.5f}\nset tmargin at screen {:.5f}", corner.y / height,
         (corner.y + size.height) / height);
  }

  // The texts of categories are the user's, so they are labels: a tick's text is a format.
  void set_axis(char name, const Axis& axis, const Scale& scale) {
    line("unset logscale {0}\nset {0}range [{1}:{2}]", name, scale.min, scale.max);
    if (axis.is_log) line("set logscale {}", name);
    std::vector<std::string> ticks;
    for (const Tick& tick : scale.ticks) {
      const std::string text =
          tick.power ? fmt::format("10^{{{}{}}}", *tick.power < 0 ? "−" : "", std::abs(*tick.power))
                     : tick.text;
      ticks.push_back(fmt::format("'{}' {}", axis.categories.empty() ? text : "", tick.value));
    }
    line("set {}tics nomirror scale 0.5 offset {} ({})", name, name == 'x' ? "0,0.15" : "0.4,0",
         fmt::join(ticks, ", "));
  }

  void draw_panel(const Panel& panel) {
    const Chart& chart = panel.chart;
    const auto [left, bottom] = panel.corner;
    const auto [width, height] = panel.size;
    set_area(panel.corner, panel.size);
    set_axis('x', chart.x, panel.x);
    set_axis('y', chart.y, panel.y);
    line("set border 15 back lw 0.5\nset grid {} ytics back lt 1 lw 0.3 lc rgb '#dde2e9'",
         chart.x.categories.empty() ? "xtics" : "noxtics");
    label(chart.title, {left + width / 2, bottom + height + 0.9 * font_size}, "center");
    label(chart.x.title, {left + width / 2, bottom - panel.x_title_offset}, "center");
    label(chart.y.title, {left - panel.y_title_offset, bottom + height / 2}, "center rotate by 90");
    const auto across = [&](double value) {
      return panel.corner.x +
             panel.size.width * (value - panel.x.min) / (panel.x.max - panel.x.min);
    };
    for (const Tick& tick : chart.x.categories.empty() ? std::vector<Tick>() : panel.x.ticks) {
      label(tick.text, {across(tick.value), bottom - (panel.x.is_turned ? 3 : 8)},
            panel.x.is_turned ? "right rotate by 90" : "center");
    }
    for (const Guide& guide : chart.guides) {
      label(guide.label, {across(guide.at) + 4.5, bottom + 3},
            "left rotate by 90 font ',6.5' textcolor rgb '#5b6675'");
    }
    for (const Series& series : chart.series) draw_spread(series);
    for (const Series& series : chart.series) draw_series(series);
    plot();
  }

  // The title and the legend, on axes that span the whole figure.
  void draw_surroundings() {
    line("unset logscale\nunset grid\nunset border\nunset tics");
    set_area({}, figure_.size);
    line("set xrange [0:{}]\nset yrange [0:{}]", figure_.size.width, figure_.size.height);
    label(figure_.title, {figure_.size.width / 2, figure_.size.height - font_size}, "center");
    for (const auto& [text, style, at] : figure_.legend) {
      Series sample = {"", style, {{at.x, at.y}, {at.x + sample_length, at.y}}};
      sample.style.mark = Mark::None;
      draw_series(sample);
      sample = {"", style, {{at.x + sample_length / 2, at.y}}};
      sample.style.stroke = Stroke::None;
      draw_series(sample);
      label(text, {at.x + sample_length + 3, at.y}, "left");
    }
    plot();
  }

  void draw_spread(const Series& series) {
    std::string data;
    for (const Point& point : series.points) {
      const auto& [x, y] = std::pair(point.x_spread, point.y_spread);
      if (x) data += fmt::format("{0} {2}\n{1} {2}\n\n", x->low, x->high, point.y);
      if (y && series.has_band) data += fmt::format("{} {} {}\n", point.x, y->low, y->high);
      if (y && !series.has_band)
        data += fmt::format("{0} {1}\n{0} {2}\n\n", point.x, y->low, y->high);
    }
    add(series.has_band ? "using 1:2:3 with filledcurves fs transparent solid 0.2 noborder"
                        : "with lines lw 0.5",
        series.style, data);
  }

  void draw_series(const Series& series) {
    const Style& style = series.style;
    std::string path;
    std::string marks;
    for (std::size_t i = 0; i < series.points.size(); ++i) {
      const std::string row = fmt::format("{} {}\n", series.points[i].x, series.points[i].y);
      if (style.stroke != Stroke::None) path += row;
      if (style.mark != Mark::None && (series.points.size() - 1 - i) % mark_interval(series) == 0)
        marks += row;
    }
    add(fmt::format("with lines lw {:.2f} dt {}", line_width * style.weight,
                    dash_type(style.stroke)),
        style, path);
    // Pointed shapes look smaller than a square of their width.
    const double shape = style.mark == Mark::Triangle || style.mark == Mark::Diamond ? 1.25 : 1;
    add(fmt::format("with points lw 0.6 pt {} ps {:.3f}", point_type(style),
                    mark_size_ * style.size * shape),
        style, marks);
  }

  void add(const std::string& how, const Style& style, const std::string& data) {
    if (data.empty()) return;
    plots_.push_back(fmt::format("'-' {} lc rgb '#{:06x}'", how, style.colour));
    data_ += data + "e\n";
  }

  void plot() {
    if (plots_.empty()) plots_.emplace_back("NaN");
    line("plot {}\n{}unset label", fmt::join(std::exchange(plots_, {}), ", "),
         std::exchange(data_, {}));
  }

  const Figure& figure_;
  double mark_size_ = 1;
  std::string text_;
  /// The parts of the next `plot` command, and the data that follow it.
  std::vector<std::string> plots_;
  std::string data_;
};

}  // namespace

std::string to_gnuplot(const Figure& figure, ImageFormat format) {
  return GnuplotScript(figure, format).text();
}

}  // namespace ltlrace::results
