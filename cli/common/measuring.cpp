#include "cli/common/measuring.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/common/limits.h"
#include "portfolio/process/descriptor.h"
#include "results/file/file.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

void say(const std::string& line) { std::fputs((line + '\n').c_str(), stderr); }

/// On stdout, unless the rows go there. A reader that has left, like `head`, is no failure.
bool print_table(const std::string& table, const std::string& out) {
  const bool taken = out != "/dev/null" && results::same_file(out, "/dev/stdout");
  if (portfolio::write_all(taken ? STDERR_FILENO : STDOUT_FILENO, table) || errno == EPIPE)
    return true;
  say(fmt::format("ltlrace: cannot print the table: {}", std::strerror(errno)));
  return false;
}

v1::IfExists read_if_exists(const Arguments& arguments) {
  if (arguments.get("--out") == "-")
    throw InputError("for rows on stdout, write --out /dev/stdout");
  const bool overwrite = arguments.has("--overwrite");
  if (!arguments.defines("--resume") || !arguments.has("--resume"))
    return overwrite ? v1::IfExists::Overwrite : v1::IfExists::Refuse;
  if (overwrite) throw InputError("--resume keeps the rows and --overwrite drops them: give one");
  return v1::IfExists::Resume;
}

}  // namespace

std::vector<Option> with_measuring_options(std::vector<Option> own, bool needs_out) {
  own.insert(
      own.end(),
      {{.names = "--config",
        .value = "CONFIG",
        .help = "Measure this on its own (default: portfolio); all, members or '*/z3' name several",
        .repeatable = true},
       {"--flexible", "", "Let functions and predicates change from state to state"},
       {"-t,--timeout", "SECONDS",
        "Wall-clock limit of each run (default: the suite's; for bench, else 60)"},
       {"--cpu-time", "SECONDS",
        "Limit on the CPU time of each run's processes together (default: none)"},
       {"--memory", "SIZE", "Limit of each run, as in 4G (default: 80% of RAM over the cores)"},
       {"-j,--cores", "CORES", "How many cores to use, not how many runs (default: all)"},
       {"--race-cores", "CORES", "The most cores that one race holds (default: as -j)"},
       {.names = "--out", .value = "FILE.csv", .help = "Where the rows go", .required = needs_out},
       {"--logs", "DIR", "Keep the commands and the output of each run in a file there"},
       {"--certify", "", "Seek and check a certificate for each UNSAT, off the clock"},
       {"--resume", "", "Keep the rows of --out, and make only the runs that it lacks"},
       {"--overwrite", "", "Replace --out"},
       {"--label", "TEXT", "Add this to the version column: a commit, say"},
       {"-q,--quiet", "", "Show no progress, only runs that fail"}});
  return own;
}

std::vector<Option> with_measuring_options_but(std::vector<Option> own,
                                               const std::vector<std::string>& left_out) {
  for (Option& option : with_measuring_options({})) {
    if (std::ranges::count(left_out, option.names) == 0) own.push_back(std::move(option));
  }
  return own;
}

v1::BenchOptions read_measuring_options(const Arguments& arguments) {
  v1::BenchOptions options = {.configs = arguments.all("--config"),
                              .out = arguments.get("--out").value_or(""),
                              .if_exists = read_if_exists(arguments),
                              .time_limit = read_seconds(arguments, "--timeout"),
                              .cpu_limit = read_seconds(arguments, "--cpu-time"),
                              .memory_limit = read_memory(arguments),
                              .cores = read_count(arguments, "--cores", 1),
                              .race_cores = read_count(arguments, "--race-cores", 1),
                              .reading = {.flexible = arguments.has("--flexible")},
                              .logs = arguments.get("--logs")};
  if (arguments.has("--out") && options.out.empty())
    throw InputError("--out needs the name of a file");
  if (arguments.defines("--certify")) options.certify = arguments.has("--certify");
  if (arguments.defines("--label")) options.label = arguments.get("--label");
  return options;
}

Exit print_bench_report(const v1::BenchReport& report, const std::string& out) {
  const bool shown = print_table(report.table, out);
  say(fmt::format("{} holds {}.", out, counted(report.rows, "run")));
  for (const std::string& alarm : report.alarms) say(alarm);
  if (report.interrupted) {
    say("Interrupted. To go on, give the same command with --resume.");
    return Exit::Interrupted;
  }
  if ((report.refused || !shown) && !report.wrong && report.lost == 0) return Exit::BadInput;
  return report.alarms.empty() ? Exit::Done : Exit::CheckFailed;
}

}  // namespace ltlrace::cli
