#include "ltlrace/tools.h"

#include <fmt/format.h>

#include <csignal>
#include <filesystem>

#include "benchmarks/reduce/reduce.h"
#include "benchmarks/track/blame.h"
#include "benchmarks/track/track.h"
#include "benchmarks/tune/tune.h"
#include "engine/formats/format.h"
#include "library/calls/common.h"
#include "library/calls/measuring.h"
#include "results/analysis/baseline_output.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

/// With three runs of each, a rank test can show that two commits are alike.
constexpr std::size_t default_track_repeat = 3;

bool can_be_regular_file(const std::string& path) {
  std::error_code absent;
  return !path.empty() &&
         (!std::filesystem::exists(path, absent) || std::filesystem::is_regular_file(path, absent));
}

std::function<void(const std::string&)> remarks_to(const v1::Control& control) {
  return [&](const std::string& line) {
    line.starts_with("warning: ") ? warn(control, line) : note(control, line);
  };
}

benchmarks::BenchConfig one_config(const std::string& name, const v1::ReduceOptions& options,
                                   const benchmarks::Suite& suite,
                                   benchmarks::BenchContext& context) {
  const benchmarks::Settings settings = {.configs = {name},
                                         .timeout = valid_time(options.time_limit),
                                         .memory = valid_memory(options.memory_limit),
                                         .race_cores = 1};
  const std::vector<benchmarks::BenchConfig> configs =
      context.configs(settings.over(suite.settings));
  if (configs.size() == 1) return configs[0];
  throw InputError(fmt::format("{} stands for {} configurations: name one, such as {}", quote(name),
                               configs.size(), configs[0].race.name));
}

v1::ParseOptions reading_beyond_name(const benchmarks::Reduction& reduction,
                                     const std::string& out) {
  const ReadOptions& reading = reduction.reading;
  v1::ParseOptions options = {.name = out,
                              .flexible = reading.flexible,
                              .property = reading.property,
                              .partial = reading.partial};
  if (!reading.from.empty() && format_of(reduction.text, {.name = out}).name != reading.from)
    options.format = reading.from;
  if (reading.default_sort) options.default_sort = to_default_sort(*reading.default_sort);
  if (reading.initial_zero) options.initial_zero = true;
  return options;
}

benchmarks::Selection tool_selection(const v1::BenchOptions& runs, const char* tool) {
  if (runs.shard || !runs.except.empty() || runs.slurm || runs.label || runs.certify ||
      !runs.own_families.empty() || !runs.own_encodings.empty()) {
    throw InputError(fmt::format(
        "{} takes no shard, Slurm, label, certificates, or family or encoding of the caller's own",
        tool));
  }
  return selection_of(runs);
}

std::string tuning_text(const benchmarks::Tuning& tuning) {
  std::string text;
  for (const std::string& line : tuning.wrong) text += "Ruled out: " + line + '\n';
  text += fmt::format("Chosen among {}, on {} of {}:\n", counted(tuning.candidates, "candidate"),
                      tuning.trained_on, counted(tuning.training, "training instance"));
  for (const std::string& member : tuning.members) text += "    " + one_line(member) + '\n';
  if (tuning.tests.empty())
    return text + "No held-out instance was finished, so no gain is known.\n";
  return text + fmt::format("\nOn {} of {}:\n", tuning.tests.size() / 2,
                            counted(tuning.held_out, "held-out instance"));
}

}  // namespace
}  // namespace ltlrace::library

namespace ltlrace::v1 {

Reduction reduce(const Source& source, const ReduceOptions& options, const Control& control) {
  const std::string& out = options.out;
  if (out == "-" || !library::can_be_regular_file(out))
    throw InputError("--out is written again at each step, so it must be a regular file");
  library::protect_input(out, source.options().name);
  library::protect_input(out, options.suite.value_or(""));
  const library::WorkerReading reading(source);
  const benchmarks::Suite suite =
      options.suite ? benchmarks::load_suite(*options.suite) : benchmarks::Suite();
  const portfolio::CoreClaim claim(
      library::valid_count(options.cores, "--cores").value_or(portfolio::core_count()));
  benchmarks::BenchContext context(
      {portfolio::this_program(), version(), claim.cores().size(), suite.defined});
  benchmarks::ReduceOptions job = {source.text(),
                                   reading.options(),
                                   {library::one_config(options.config, options, suite, context),
                                    library::one_config(options.against, options, suite, context)},
                                   out,
                                   claim.cores()};
  if (options.match) job.failure.match.emplace(*options.match);
  const portfolio::Interrupt interrupt;
  std::signal(SIGPIPE, SIG_IGN);
  const benchmarks::Reduction found =
      benchmarks::reduce(job, context, interrupt.stop(), library::remarks_to(control));
  return {found.text, library::reading_beyond_name(found, out), found.tests,
          interrupt.stop().requested()};
}

TrackReport track(const BenchOptions& runs, const TrackOptions& options, const Control& control) {
  if (!library::can_be_regular_file(runs.out))
    throw InputError("track reads its rows again, so --out must be a regular file, unlike " +
                     runs.out);
  benchmarks::Selection selection = library::tool_selection(runs, "track");
  selection.fallback.repeat = library::default_track_repeat;
  const benchmarks::Suite suite = benchmarks::tracked_suite(selection);
  library::protect_inputs(runs, suite);
  library::warn(control, suite.warnings);
  benchmarks::TrackOptions job = {.range = options.commits,
                                  .build = {.selection = selection,
                                            .command = options.build,
                                            .failures_folder = runs.out + ".builds",
                                            .context = {portfolio::this_program(), version()},
                                            .logs_folder = runs.logs},
                                  .out = runs.out,
                                  .thresholds = library::to_internal(options.thresholds),
                                  .bisect = options.bisect};
  if (runs.if_exists == IfExists::Overwrite) job.if_exists = results::IfExists::Overwrite;
  if (const auto time = library::valid_time(options.build_limit)) job.build.time = *time;
  job.most_pairs = options.max_pairs.value_or(job.most_pairs);
  if (runs.logs) benchmarks::LogFolder(*runs.logs).create();
  const portfolio::CoreClaim claim = library::claim_cores(runs, control);
  job.cores = claim.cores();
  job.build.context.cores = job.cores.size();
  const portfolio::Interrupt interrupt;
  std::signal(SIGPIPE, SIG_IGN);
  library::RunWatch watch(runs, control);
  const benchmarks::TrackResult found =
      benchmarks::track(job, interrupt.stop(), watch.observer(), library::remarks_to(control));
  if (interrupt.stop().requested()) return {{Comparison::Outcome::CannotTell}, found.rows, true};
  return {{library::to_public(outcome_of(found)), to_text(found)}, found.rows};
}

TuneReport tune(const BenchOptions& runs, const TuneOptions& options, const Control& control) {
  if (!lower_case(runs.out).ends_with(".toml"))
    throw InputError("--out is a suite, so its name must end in .toml, unlike " + quote(runs.out));
  benchmarks::TuneOptions job = {
      .selection = library::tool_selection(runs, "tune"),
      .members = library::valid_count(options.members, "--members").value(),
      .vary_options = options.vary_options,
      .out = runs.out,
      .runs = runs.out + ".csv",
      .context = {portfolio::this_program(), version()}};
  job.budget = library::valid_time(options.budget).value_or(job.budget);
  job.held_out_percent =
      library::valid_count(options.hold_out, "--hold-out").value_or(job.held_out_percent);
  job.seed = options.seed.value_or(job.seed);
  if (runs.if_exists == IfExists::Overwrite) job.if_exists = results::IfExists::Overwrite;
  if (runs.logs) job.context.logs.emplace(*runs.logs).create();
  const benchmarks::Suite suite = benchmarks::select(job.selection);
  library::protect_inputs(runs, suite);
  library::warn(control, suite.warnings);
  const portfolio::CoreClaim claim = library::claim_cores(runs, control);
  job.cores = claim.cores();
  job.context.cores = job.cores.size();
  const portfolio::Interrupt interrupt;
  std::signal(SIGPIPE, SIG_IGN);
  library::RunWatch watch(runs, control);
  const benchmarks::Tuning tuning = benchmarks::tune(job, suite, interrupt.stop(), watch.observer(),
                                                     library::remarks_to(control));
  if (interrupt.stop().requested()) return {.runs = job.runs, .interrupted = true};
  TuneReport report = {tuning.members, library::tuning_text(tuning), job.runs,
                       !tuning.wrong.empty()};
  if (tuning.tests.empty()) return report;
  const results::BaselineComparison comparison =
      compare_to_baseline(results::ResultFile{job.runs, {}, tuning.tests}, "portfolio");
  report.text += to_text(comparison);
  report.wrong |= !comparison.wrong.empty();
  return report;
}

}  // namespace ltlrace::v1
