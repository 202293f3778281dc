#include "benchmarks/track/track.h"

#include <fmt/format.h>

#include <csignal>
#include <filesystem>

#include "benchmarks/track/blame.h"
#include "cli/common/formula_input.h"
#include "cli/common/measuring.h"
#include "cli/common/progress.h"
#include "cli/common/thresholds.h"
#include "portfolio/race/member.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

/// With three runs of each, a rank test can show that two commits are alike.
constexpr std::size_t default_track_repeat = 3;

benchmarks::Selection read_tracked_selection(const Arguments& arguments) {
  benchmarks::Selection selection = {arguments.all("suite"), arguments.all("--family"),
                                     read_settings(arguments), arguments.all("--filter")};
  selection.settings.repeat = read_count(arguments, "--repeat", 1);
  selection.fallback.repeat = default_track_repeat;
  const benchmarks::Suite suite = benchmarks::tracked_suite(selection);
  protect_inputs(arguments, selection.targets, suite);
  for (const std::string& warning : suite.warnings) warn(warning);
  return selection;
}

benchmarks::TrackOptions read_track_options(const Arguments& arguments) {
  const std::string out = *arguments.get("--out");
  std::error_code absent;
  if (std::filesystem::exists(out, absent) && !std::filesystem::is_regular_file(out, absent))
    throw InputError("track reads its rows again, so --out must be a regular file, unlike " + out);
  benchmarks::TrackOptions options = {
      .range = *arguments.get("--commits"),
      .build = {.selection = read_tracked_selection(arguments),
                .command = arguments.get("--build").value_or(""),
                .failures_folder = out + ".builds",
                .context = {portfolio::this_program(), LTLRACE_VERSION},
                .logs_folder = arguments.get("--logs")},
      .out = out,
      .thresholds = read_thresholds(arguments),
      .bisect = arguments.has("--bisect")};
  if (read_if_exists(arguments) == results::IfExists::Overwrite)
    options.if_exists = results::IfExists::Overwrite;
  if (const auto time = arguments.get("--build-timeout"))
    options.build.time = portfolio::parse_seconds(*time, "--build-timeout");
  options.most_pairs = read_count(arguments, "--max-pairs", 0).value_or(options.most_pairs);
  if (options.build.logs_folder) benchmarks::LogFolder(*options.build.logs_folder).create();
  return options;
}

Exit run_track(const Arguments& arguments) {
  benchmarks::TrackOptions options = read_track_options(arguments);
  const portfolio::CoreClaim claim = claim_cores(arguments);
  options.cores = claim.cores();
  options.build.context.cores = options.cores.size();
  const portfolio::Interrupt interrupt;
  std::signal(SIGPIPE, SIG_IGN);
  std::optional<Progress> progress(std::in_place, 0, std::nullopt, arguments.has("--quiet"));
  const benchmarks::TrackResult result =
      track(options, interrupt.stop(), progress->observer(),
            [&](const std::string& line) { progress->remark(line); });
  progress.reset();
  fmt::print(stderr, "{} holds {}.\n", options.out, counted(result.rows, "run"));
  if (interrupt.stop().requested()) {
    fmt::print(stderr, "Interrupted. To go on, give the same command again.\n");
    return Exit::Interrupted;
  }
  fmt::print("{}", to_text(result));
  const auto tolerated =
      arguments.has("--strict") ? results::Outcome::Pass : results::Outcome::CannotTell;
  return outcome_of(result) > tolerated ? Exit::CheckFailed : Exit::Done;
}

}  // namespace

Command track_command() {
  return {
      .name = "track",
      .summary = "Build and measure a solver's commits, and name the one that made it worse",
      .options = with_threshold_options(with_measuring_options_but(
          {{"suite", "SUITE", "A suite whose commands have {checkout}; then further formulas", true,
            true},
           {"--commits", "A..B", "A, and the commits after it up to B", false, true},
           {"--build", "COMMAND", "A shell command that builds a commit, at the top of its files"},
           {"--build-timeout", "SECONDS", "Step over a commit that takes longer (default: 1h)"},
           {"--bisect", "", "Measure only the two ends, and what it takes to place each step"},
           {"--family", "FAMILY=SIZES", "Further generated instances", true},
           {"--filter", "GLOB", "Only the instances that match", true},
           {"--repeat", "R", "How often to make each run at first (default: the suite's, or 3)"},
           {"--max-pairs", "N", "The most pairs of further runs to settle a doubt (default: 50)"},
           {"--resume", "", "The default: keep the rows of --out, and measure what it lacks"}},
          {"--resume", "--certify", "--label"})),
      .examples =
          {"ltlrace track suite.toml --commits v1.0..HEAD --build make --out history.csv",
           "ltlrace track suite.toml --commits v1.0..HEAD --build make --bisect --out h.csv"},
      .run = run_track};
}

}  // namespace ltlrace::cli
