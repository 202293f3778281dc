#include "ltlrace/report.h"

#include "cli/common/formula_input.h"
#include "cli/framework/command.h"

namespace ltlrace::cli {
namespace {

Exit run_report(const Arguments& arguments) {
  const v1::ReportOptions options = {.figure = arguments.get("--figure"),
                                     .table = arguments.get("--table"),
                                     .filters = arguments.all("--filter"),
                                     .configs = arguments.all("--config"),
                                     .names = arguments.all("--name"),
                                     .pool_seeds = arguments.has("--pool-seeds"),
                                     .metric = arguments.get("--metric"),
                                     .spread = arguments.has("--spread"),
                                     .baseline = arguments.get("--baseline"),
                                     .title = arguments.get("--title"),
                                     .size = arguments.get("--size"),
                                     .x_axis = arguments.get("--x-axis"),
                                     .y_axis = arguments.get("--y-axis"),
                                     .per_instance = arguments.has("--per-instance"),
                                     .overwrite = arguments.has("--overwrite")};
  v1::report(arguments.all("files"), *arguments.get("--out"), options, printing_control());
  return Exit::Done;
}

}  // namespace

Command report_command() {
  const std::vector<std::string> scales = {"linear", "log"};
  return {
      "report",
      "Draw result files as one HTML page, or as a figure or a table for a paper",
      {{"files", "FILE.csv", "The result files. Several versions give a history", true, true},
       {"--out", "FILE",
        "What to write: .html; .pdf, .svg, .png or .tex for a figure; .tex, .md or .csv for a "
        "table",
        false, true},
       {"--figure",
        "KIND",
        "Write this plot alone",
        false,
        false,
        {"cactus", "scatter", "scaling", "history"}},
       {"--table",
        "KIND",
        "Write this table alone",
        false,
        false,
        {"scores", "families", "instances", "frontiers", "baseline"}},
       {"--filter", "GLOB", "Only the instances that match, as in counter or '*.smt2'", true},
       {"--config", "CONFIG", "Only these configurations, in this order. It may be a pattern",
        true},
       {"--name", "CONFIG=TEXT", "Show a configuration by this name", true},
       {"--pool-seeds", "", "Take configurations that differ only in seed as repetitions of one"},
       {"--metric", "COLUMN", "What to show, such as cpu_s, peak_mb or effort (default: wall_s)"},
       {"--spread", "", "Show the least and the most over the repetitions, beside the median"},
       {"--baseline", "CONFIG", "Set the others against this configuration"},
       {"--title", "TEXT", "The heading of the page or the figure"},
       {"--size", "WxH", "The figure's size, as in 8.5x6cm or 3.3x2.5in"},
       {"--x-axis", "SCALE", "The figure's horizontal scale", false, false, scales},
       {"--y-axis", "SCALE", "The figure's vertical scale", false, false, scales},
       {"--per-instance", "", "In a history, a plot for each instance"},
       {"--overwrite", "", "Replace a text file even if report did not write it"}},
      {"ltlrace report quick.csv --out quick.html",
       "ltlrace report runs.csv --figure cactus --name portfolio=Ours --size 8.5x6cm --out "
       "cactus.pdf",
       "ltlrace report runs.csv --table families --out families.tex",
       "ltlrace report nightly/*.csv --title Nightly --out history.html"},
      run_report};
}

}  // namespace ltlrace::cli
