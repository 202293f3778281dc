#include "results/analysis/compare.h"

#include <fmt/format.h>

#include "cli/common/thresholds.h"
#include "cli/framework/command.h"
#include "results/analysis/baseline_output.h"
#include "results/analysis/choice.h"
#include "results/analysis/compare_output.h"
#include "results/file/verdicts.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

template <typename Comparison>
std::string render(const Comparison& comparison, const Arguments& arguments) {
  const auto format = arguments.get("--output");
  if (format == "json") return to_json(comparison);
  const bool all = arguments.has("--all");
  return format == "markdown" ? to_markdown(comparison, all) : to_text(comparison, all);
}

std::vector<results::ResultFile> read_chosen(const Arguments& arguments) {
  std::vector<std::string> paths = arguments.all("old");
  if (const auto path = arguments.get("new")) paths.push_back(*path);
  std::vector<results::ResultFile> files = results::read_files(paths);
  filter_instances(files, arguments.all("--filter"));
  if (arguments.has("--pool-seeds")) pool_seeds(files);
  return files;
}

Exit compare_configs(const Arguments& arguments) {
  if (arguments.has("new")) {
    throw InputError(
        "--baseline compares the configurations of one file; join the two with `ltlrace merge` "
        "first");
  }
  for (const char* key : {"--threshold", "--floor", "--effort-threshold", "--memory-threshold",
                          "--signal", "--any-host", "--any-solver", "--strict"}) {
    if (!arguments.has(key)) continue;
    throw InputError(
        fmt::format("{} is for comparing two files, and does not go with --baseline", key));
  }
  if (arguments.get("--output") == "benchmark") {
    throw InputError("with --baseline, -o takes readable, markdown or json");
  }
  std::vector<results::ResultFile> files = read_chosen(arguments);
  settle_verdicts(files);
  const results::BaselineComparison comparison =
      compare_to_baseline(files[0], *arguments.get("--baseline"));
  fmt::print("{}", render(comparison, arguments));
  return comparison.wrong.empty() && comparison.faults.empty() ? Exit::Done : Exit::CheckFailed;
}

Exit run_compare(const Arguments& arguments) {
  if (arguments.has("--baseline")) return compare_configs(arguments);
  if (!arguments.has("new")) {
    throw InputError(
        "NEW.csv is required; or give --baseline CONFIG, to compare the configurations of one "
        "file");
  }
  const results::CompareOptions options = read_thresholds(arguments);
  const std::vector<results::ResultFile> files = read_chosen(arguments);
  const results::Comparison comparison = results::compare(files[0], files[1], options);
  fmt::print("{}", arguments.get("--output") == "benchmark" ? to_benchmark_list(comparison)
                                                            : render(comparison, arguments));
  const auto tolerated =
      arguments.has("--strict") ? results::Outcome::Pass : results::Outcome::CannotTell;
  return comparison.outcome > tolerated ? Exit::CheckFailed : Exit::Done;
}

}  // namespace

Command compare_command() {
  return {
      "compare",
      "Fail on a regression between two result files, or compare the configurations of one",
      with_threshold_options(
          {{"old", "OLD.csv", "The earlier results, or the only file", false, true},
           {"new", "NEW.csv", "The results to judge"},
           {"--baseline", "CONFIG", "Set the other configurations of one file against this one"},
           {"--filter", "GLOB", "Only the instances that match, as in counter or '*.smt2'", true},
           {"--pool-seeds", "",
            "Take configurations that differ only in seed as repetitions of one"},
           {"--all", "", "List the unchanged cases too; with --baseline, every gain and loss"},
           {"-o,--output",
            "FORMAT",
            "A table (the default), Markdown for a pull request, JSON, or only the JSON list that "
            "github-action-benchmark reads",
            false,
            false,
            {"readable", "markdown", "json", "benchmark"}}}),
      {"ltlrace compare main.csv branch.csv",
       "ltlrace compare baseline.csv new.csv --signal effort --strict",
       "ltlrace compare main.csv branch.csv --threshold 10 -o markdown",
       "ltlrace compare runs.csv --baseline doubling/z3"},
      run_compare};
}

}  // namespace ltlrace::cli
