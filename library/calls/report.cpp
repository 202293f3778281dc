#include "ltlrace/report.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "library/calls/common.h"
#include "library/calls/measuring.h"
#include "library/calls/paper.h"
#include "results/analysis/baseline_output.h"
#include "results/analysis/compare_output.h"
#include "results/analysis/latex.h"
#include "results/file/file.h"
#include "results/file/merge.h"
#include "results/file/verdicts.h"
#include "results/report/report.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

void warn_about(const results::ResultFile& file, const v1::Control& control) {
  for (const std::string& warning : warnings_of(file)) warn(control, "warning: " + warning);
  const auto warn_of = [&](auto is_such, std::string_view noun) {
    const auto count = static_cast<std::uint64_t>(std::ranges::count_if(file.records, is_such));
    if (count > 0)
      warn(control, fmt::format("warning: {} holds {}", file.path, counted(count, noun)));
  };
  warn_of(results::is_wrong, "WRONG verdict");
  warn_of(results::is_disputed, "DISPUTED verdict");
  warn_of([](const results::Record& run) { return run.status == results::Status::Error; },
          "CRASHED run");
  warn_of([](const results::Record& run) { return fault_of(run).has_value(); }, "internal FAULT");
}

void check_extension(const v1::ReportOptions& wanted, const std::string& path,
                     const std::string& extension) {
  const std::vector<std::string> of_figures = {".pdf", ".svg", ".png", ".tex"};
  const std::vector<std::string> of_tables = {".tex", ".md", ".csv"};
  for (const auto& [key, extensions] :
       {std::pair{"--figure", &of_figures}, {"--table", &of_tables}}) {
    if (!(extensions == &of_figures ? wanted.figure : wanted.table)) continue;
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
void check_combination(const v1::ReportOptions& wanted) {
  require_choice(wanted.figure, "cactus scatter scaling history", "--figure");
  require_choice(wanted.table, "scores families instances frontiers baseline", "--table");
  require_choice(wanted.x_axis, "linear log", "--x-axis");
  require_choice(wanted.y_axis, "linear log", "--y-axis");
  if (wanted.figure.has_value() && wanted.table.has_value())
    throw InputError("give --figure or --table, not both");
  const std::string kind = wanted.figure.value_or(wanted.table.value_or(""));
  const auto require = [](const char* key, bool given, bool applies, const char* what) {
    if (given && !applies) throw InputError(fmt::format("{} goes with {}", key, what));
  };
  const bool figure = wanted.figure.has_value();
  require("--size", wanted.size.has_value(), figure, "--figure");
  require("--x-axis", wanted.x_axis.has_value(), figure, "--figure");
  require("--y-axis", wanted.y_axis.has_value(), figure, "--figure");
  require("--per-instance", wanted.per_instance, kind == "history", "--figure history");
  require("--title", wanted.title.has_value(), !wanted.table, "the page or --figure");
  require("--spread", wanted.spread, !wanted.table || kind == "instances",
          "the page, --figure or --table instances");
  require("--metric", wanted.metric.has_value(), kind != "scores", "all but --table scores");
  require("--baseline", wanted.baseline.has_value(),
          kind.empty() || kind == "scatter" || kind == "baseline",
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

std::string page_file(const v1::ReportOptions& wanted, const results::ChosenRuns& runs) {
  const auto& baseline = wanted.baseline;
  return report(runs, {wanted.title.value_or("ltlrace report"),
                       find_metric(runs.files(), wanted.metric.value_or("wall_s")).key,
                       baseline ? runs.find_config(*baseline) : "", wanted.spread});
}

template <typename Compared>
std::string render(const Compared& comparison, const v1::CompareOptions& options) {
  if (options.format == "json") return to_json(comparison);
  return options.format == "markdown" ? to_markdown(comparison, options.all)
                                      : to_text(comparison, options.all);
}

std::vector<results::ResultFile> read_compared(const std::vector<std::string>& paths,
                                               const v1::CompareOptions& options) {
  require_choice(options.format, "readable markdown json benchmark", "-o");
  std::vector<results::ResultFile> files = results::read_files(paths);
  filter_instances(files, options.filters);
  if (options.pool_seeds) pool_seeds(files);
  return files;
}

}  // namespace
}  // namespace ltlrace::library

namespace ltlrace::v1 {

void report(const std::vector<std::string>& files, const std::string& out,
            const ReportOptions& options, const Control& control) {
  if (files.empty()) throw InputError("a report needs a result file");
  for (const std::string& input : files) {
    if (results::same_file(input, out))
      throw InputError(out + " is one of the result files; give --out another name");
  }
  const std::string extension = lower_case(std::filesystem::path(out).extension().string());
  library::check_combination(options);
  library::check_extension(options, out, extension);
  std::vector<results::ResultFile> read = results::read_files(files);
  settle_verdicts(read);
  for (const results::ResultFile& file : read) library::warn_about(file, control);
  const results::ChosenRuns runs(
      std::move(read), {options.filters, options.configs, options.names, options.pool_seeds});
  const std::string contents =
      options.figure  ? library::figure_file(options, runs, extension, control)
      : options.table ? library::table_file(options, runs, extension, control)
                      : library::page_file(options, runs);
  const char* what = options.figure ? "figure" : options.table ? "table" : "report";
  results::File file(out);
  if (file.size() > 0 && !library::is_replaceable(out, extension) && !options.overwrite)
    throw InputError(
        fmt::format("{} exists and is not a {} of ours; add --overwrite to replace it", out, what));
  file.replace(contents);
  library::note(control, fmt::format("Wrote the {} {}", what, out));
}

Comparison compare(const std::string& old_file, const std::string& new_file,
                   const CompareOptions& options, const Control& /*control*/) {
  const results::CompareOptions thresholds = library::to_internal(options.thresholds);
  const std::vector<results::ResultFile> files =
      library::read_compared({old_file, new_file}, options);
  const results::Comparison found = results::compare(files[0], files[1], thresholds);
  return {library::to_public(found.outcome), options.format == "benchmark"
                                                 ? to_benchmark_list(found)
                                                 : library::render(found, options)};
}

Comparison compare_configs(const std::string& file, const std::string& baseline,
                           const CompareOptions& options, const Control& /*control*/) {
  if (options.format == "benchmark")
    throw InputError("with --baseline, -o takes readable, markdown or json");
  std::vector<results::ResultFile> files = library::read_compared({file}, options);
  settle_verdicts(files);
  const results::BaselineComparison found = compare_to_baseline(files[0], baseline);
  const bool clean = found.wrong.empty() && found.faults.empty();
  return {clean ? Comparison::Outcome::Pass : Comparison::Outcome::Fail,
          library::render(found, options)};
}

MergeReport merge(const std::vector<std::string>& files, const std::string& out,
                  const MergeOptions& options, const Control& /*control*/) {
  if (files.empty()) throw InputError("a merge needs a result file");
  results::LimitedReader reader(files);
  const results::Merged merged =
      results::merge(files, [&](std::size_t position, const results::RecordSink& sink) {
        return reader.read(files[position], sink);
      });
  results::File file(out);
  if (file.size() > 0 && !options.overwrite)
    throw InputError(file.path() + " already exists; add --overwrite to replace it");
  file.replace([&](const results::File::TextSink& write) {
    write(results::header_line(merged.added_columns));
    merged.for_each_record(
        [&](const results::Record& record) { write(record_line(record, merged.added_columns)); });
  });
  return {merged.size(), merged.missing, merged.wrong.count, merged.faults.count, describe(merged)};
}

}  // namespace ltlrace::v1
