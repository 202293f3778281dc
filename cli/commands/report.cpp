#include "results/report/report.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "cli/common/paper.h"
#include "cli/framework/command.h"
#include "results/analysis/latex.h"
#include "results/file/file.h"
#include "results/file/verdicts.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

void warn_about(const results::ResultFile& file) {
  for (const std::string& warning : warnings_of(file)) fmt::print(stderr, "warning: {}\n", warning);
  const auto warn_of = [&](auto is_such, std::string_view noun) {
    const auto count = static_cast<std::uint64_t>(std::ranges::count_if(file.records, is_such));
    if (count > 0) fmt::print(stderr, "warning: {} holds {}\n", file.path, counted(count, noun));
  };
  warn_of(results::is_wrong, "WRONG verdict");
  warn_of(results::is_disputed, "DISPUTED verdict");
  warn_of([](const results::Record& run) { return run.status == results::Status::Error; },
          "CRASHED run");
  warn_of([](const results::Record& run) { return fault_of(run).has_value(); }, "internal FAULT");
}

void check_extension(const Arguments& arguments, const std::string& path,
                     const std::string& extension) {
  const std::vector<std::string> of_figures = {".pdf", ".svg", ".png", ".tex"};
  const std::vector<std::string> of_tables = {".tex", ".md", ".csv"};
  for (const auto& [key, extensions] :
       {std::pair{"--figure", &of_figures}, {"--table", &of_tables}}) {
    if (!arguments.has(key)) continue;
    if (std::ranges::count(*extensions, extension) != 0) return;
    throw InputError(fmt::format("{}: with {}, the name must end in one of {}", path, key,
                                 fmt::join(*extensions, ", ")));
  }
  const std::vector<std::string> others = {".eps", ".ps",  ".jpg",  ".jpeg", ".json",
                                           ".tsv", ".txt", ".xlsx", ".pgf",  ".tikz"};
  for (const auto* extensions : {&of_figures, &of_tables, &others}) {
    if (std::ranges::count(*extensions, extension) == 0) continue;
    throw InputError(
        path +
        ": add --figure or --table; or for the whole report, give a name that ends in .html");
  }
}

// An option that did nothing would leave the user believing that it had.
void check_combination(const Arguments& arguments) {
  if (arguments.has("--figure") && arguments.has("--table"))
    throw InputError("give --figure or --table, not both");
  const std::string kind =
      arguments.get("--figure").value_or(arguments.get("--table").value_or(""));
  const auto require = [&](const char* key, bool applies, const char* what) {
    if (arguments.has(key) && !applies) throw InputError(fmt::format("{} goes with {}", key, what));
  };
  for (const char* key : {"--size", "--x-axis", "--y-axis"})
    require(key, arguments.has("--figure"), "--figure");
  require("--per-instance", kind == "history", "--figure history");
  require("--title", !arguments.has("--table"), "the page or --figure");
  require("--spread", !arguments.has("--table") || kind == "instances",
          "the page, --figure or --table instances");
  require("--metric", kind != "scores", "all but --table scores");
  require("--baseline", kind.empty() || kind == "scatter" || kind == "baseline",
          "the page, --figure scatter or --table baseline");
}

// An image is replaced as a compiler replaces its output. A text may be the paper itself, or
// results.
bool is_replaceable(const std::string& path, const std::string& extension) {
  if (extension == ".pdf" || extension == ".svg" || extension == ".png") return true;
  std::string start;
  std::getline(std::ifstream(path), start);
  if (extension == ".tex") return start.starts_with(results::latex_signature);
  for (const std::string titles : {"configuration,instances,", "configuration,solved,",
                                   "family,instances,", "family,verdict,", "instance,verdict,"}) {
    const std::size_t comma = titles.find(',');
    const std::string markdown = fmt::format("| {} | {} |", titles.substr(0, comma),
                                             titles.substr(comma + 1, titles.size() - comma - 2));
    if ((extension == ".csv" && start.starts_with(titles)) ||
        (extension == ".md" && start.starts_with(markdown)))
      return true;
  }
  return results::is_report(path);
}

std::string page_file(const Arguments& arguments, const results::ChosenRuns& runs) {
  const auto baseline = arguments.get("--baseline");
  return report(runs, {arguments.get("--title").value_or("ltlrace report"),
                       find_metric(runs.files(), arguments.get("--metric").value_or("wall_s")).key,
                       baseline ? runs.find_config(*baseline) : "", arguments.has("--spread")});
}

Exit run_report(const Arguments& arguments) {
  const std::string path = *arguments.get("--out");
  for (const std::string& input : arguments.all("files")) {
    if (results::same_file(input, path))
      throw InputError(path + " is one of the result files; give --out another name");
  }
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  check_combination(arguments);
  check_extension(arguments, path, extension);
  std::vector<results::ResultFile> files = results::read_files(arguments.all("files"));
  settle_verdicts(files);
  std::ranges::for_each(files, warn_about);
  const results::ChosenRuns runs(std::move(files),
                                 {arguments.all("--filter"), arguments.all("--config"),
                                  arguments.all("--name"), arguments.has("--pool-seeds")});
  const std::string what = arguments.has("--figure")  ? "figure"
                           : arguments.has("--table") ? "table"
                                                      : "report";
  const std::string contents = what == "figure"  ? figure_file(arguments, runs, extension)
                               : what == "table" ? table_file(arguments, runs, extension)
                                                 : page_file(arguments, runs);
  results::File out(path);
  if (out.size() > 0 && !is_replaceable(path, extension) && !arguments.has("--overwrite"))
    throw InputError(fmt::format("{} exists and is not a {} of ours; add --overwrite to replace it",
                                 path, what));
  out.replace(contents);
  fmt::print(stderr, "Wrote the {} {}\n", what, path);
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
