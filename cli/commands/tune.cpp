#include "benchmarks/tune/tune.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <csignal>

#include "cli/common/formula_input.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "portfolio/race/member.h"
#include "results/analysis/baseline_output.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

benchmarks::TuneOptions read_tune_options(const Arguments& arguments) {
  const std::string out = *arguments.get("--out");
  if (!lower_case(out).ends_with(".toml"))
    throw InputError("--out is a suite, so its name must end in .toml, unlike " + quote(out));
  benchmarks::TuneOptions options = {.selection = {arguments.all("suite"),
                                                   {},
                                                   read_settings(arguments),
                                                   arguments.all("--filter")},
                                     .members = *read_count(arguments, "--members", 1),
                                     .vary_options = !arguments.has("--no-options"),
                                     .out = out,
                                     .runs = out + ".csv",
                                     .context = {portfolio::this_program(), LTLRACE_VERSION}};
  if (const auto time = arguments.get("--budget"))
    options.budget = portfolio::parse_seconds(*time, "--budget");
  options.held_out_percent =
      read_count(arguments, "--hold-out", 1).value_or(options.held_out_percent);
  options.seed = read_count(arguments, "--seed", 0).value_or(options.seed);
  if (arguments.has("--overwrite")) options.if_exists = results::IfExists::Overwrite;
  if (const auto path = arguments.get("--logs")) options.context.logs.emplace(*path).create();
  return options;
}

/// Returns whether a verdict was wrong.
bool print_tuning(const benchmarks::Tuning& tuning, const benchmarks::TuneOptions& options) {
  for (const std::string& line : tuning.wrong) fmt::print("Ruled out: {}\n", line);
  fmt::print("Chosen among {}, on {} of {}:\n", counted(tuning.candidates, "candidate"),
             tuning.trained_on, counted(tuning.training, "training instance"));
  for (const std::string& member : tuning.members) fmt::print("    {}\n", one_line(member));
  if (tuning.tests.empty()) {
    fmt::print("No held-out instance was finished, so no gain is known.\n");
    return !tuning.wrong.empty();
  }
  const results::BaselineComparison comparison =
      compare_to_baseline(results::ResultFile{options.runs, {}, tuning.tests}, "portfolio");
  fmt::print("\nOn {} of {}:\n{}", tuning.tests.size() / 2,
             counted(tuning.held_out, "held-out instance"), to_text(comparison));
  return !tuning.wrong.empty() || !comparison.wrong.empty();
}

Exit run_tune(const Arguments& arguments) {
  benchmarks::TuneOptions options = read_tune_options(arguments);
  const benchmarks::Suite suite = benchmarks::select(options.selection);
  protect_inputs(arguments, options.selection.targets, suite);
  for (const std::string& warning : suite.warnings) warn(warning);
  const portfolio::CoreClaim claim = claim_cores(arguments);
  options.cores = claim.cores();
  options.context.cores = options.cores.size();
  const portfolio::Interrupt interrupt;
  std::signal(SIGPIPE, SIG_IGN);
  std::optional<Progress> progress(std::in_place, 0, std::nullopt, arguments.has("--quiet"));
  const benchmarks::Tuning tuning = tune(options, suite, interrupt.stop(), progress->observer(),
                                         [&](const std::string& line) { progress->remark(line); });
  progress.reset();
  if (interrupt.stop().requested()) {
    fmt::print(stderr, "Interrupted. {} holds the runs: to go on, give the same command again.\n",
               options.runs);
    return Exit::Interrupted;
  }
  fmt::print(stderr, "{} holds the portfolio, and {} the runs.\n", options.out, options.runs);
  return print_tuning(tuning, options) ? Exit::CheckFailed : Exit::Done;
}

}  // namespace

Command tune_command() {
  return {
      .name = "tune",
      .summary = "Choose the members of a portfolio, and their options, for your own instances",
      .options = with_measuring_options_but(
          {{"suite", "SUITE|FILE|DIR", "A suite, formulas, or both", true, true},
           {"--members", "K", "How many members to choose", false, true},
           {"--budget", "SECONDS", "Wall-clock time for all of it (default: 5min)"},
           {"--out", "FILE.toml", "Where the suite goes; the runs go to FILE.toml.csv", false,
            true},
           {"--config", "CONFIG", "A candidate (default: the suite's, or the portfolio's members)",
            true},
           {"--no-options", "", "Take the candidates as they are, and try no other options"},
           {"--hold-out", "PERCENT",
            "The share of instances that only test the result (default: 33)"},
           {"--seed", "N", "For the split, and the order of instances and options (default: 1)"},
           {"--filter", "GLOB", "Only the instances that match", true},
           {"--overwrite", "",
            "Make all runs again (default: use those that FILE.toml.csv holds)"}},
          {"--out", "--config", "--resume", "--overwrite", "--certify", "--label"}),
      .examples = {"ltlrace tune suite.toml --members 2 --budget 10min --out tuned.toml",
                   "ltlrace tune formulas/ --config all -t 5 --members 4 --out tuned.toml"},
      .run = run_tune};
}

}  // namespace ltlrace::cli
