#include <fmt/format.h>

#include "cli/common/thresholds.h"
#include "cli/framework/command.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

void refuse_flags_for_two_files(const Arguments& arguments) {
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
}

Exit run_compare(const Arguments& arguments) {
  const std::string old_file = *arguments.get("old");
  v1::CompareOptions options = {arguments.get("--output").value_or("readable"),
                                arguments.all("--filter"), arguments.has("--pool-seeds"),
                                arguments.has("--all")};
  if (const auto baseline = arguments.get("--baseline")) {
    refuse_flags_for_two_files(arguments);
    return print_comparison(arguments, v1::compare_configs(old_file, *baseline, options));
  }
  if (!arguments.has("new")) {
    throw InputError(
        "NEW.csv is required; or give --baseline CONFIG, to compare the configurations of one "
        "file");
  }
  options.thresholds = read_thresholds(arguments);
  return print_comparison(arguments, v1::compare(old_file, *arguments.get("new"), options));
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
