#include "cli/common/dry_run.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "results/analysis/table.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

/// What only the text of the instance can tell stays a placeholder.
std::string command_line(const benchmarks::Run& run, const portfolio::OutsideSolver& solver) {
  const benchmarks::FormulaFile* file = run.instance.file;
  const bool as_it_is =
      file != nullptr && solver.format.empty() && file->path.ends_with(solver.extension);
  const std::optional<Sort> sort = run.read_options().default_sort;
  const portfolio::Placeholders values =
      placeholders_of(solver, {as_it_is ? file->path : "{file}", sort ? sort->name() : "{sort}",
                               run.config->limits, run.repetition});
  return benchmarks::shell_line(command_of(solver, values), environment_of(solver, values));
}

std::string describe_run(const benchmarks::Run& run) {
  const portfolio::Limits& limits = run.config->limits;
  const std::string cpu =
      limits.cpu_time ? fmt::format(", {} s of CPU", limits.cpu_time->count()) : "";
  std::string line =
      fmt::format("{} ({} s{}, {}, {})", run.title(), limits.time->count(), cpu,
                  portfolio::memory_text(limits.memory), counted(run.config->cores, "core"));
  const char* separator = ": ";
  for (const portfolio::Member& member : run.config->race.members) {
    if (member.outside() == nullptr) continue;
    line += std::exchange(separator, " & ") + command_line(run, *member.outside());
  }
  return one_line(line);
}

}  // namespace

void print_runs(benchmarks::Experiment& experiment, std::size_t cores) {
  std::size_t runs = 0;
  portfolio::Seconds busy{};
  portfolio::Seconds longest{};
  while (const std::optional<benchmarks::Run> run = experiment.take()) {
    experiment.finish(*run, {});
    fmt::print("{}{}\n", describe_run(*run), run->skip.empty() ? "" : " (skipped)");
    ++runs;
    if (!run->skip.empty()) continue;
    busy += *run->config->limits.time * static_cast<double>(run->config->cores);
    longest = std::max(longest, *run->config->limits.time);
  }
  std::fflush(stdout);
  const portfolio::Seconds total = std::max(longest, busy / static_cast<double>(cores));
  fmt::print(stderr, "{} would be made: about {} on {} if every one times out.\n",
             counted(runs, "run"), results::format_seconds(total.count()), counted(cores, "core"));
}

}  // namespace ltlrace::cli
