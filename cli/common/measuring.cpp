#include "cli/common/measuring.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <map>

#include "benchmarks/run/scheduler.h"
#include "cli/common/formula_input.h"
#include "cli/common/progress.h"
#include "support/decode.h"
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

/// Finds the outside solvers' columns that no run has filled.
class ColumnWatch {
 public:
  void add(const benchmarks::Run& run, const results::Record& record) {
    if (!record.wall_s) return;
    for (const portfolio::Member& member : run.config->race.members) {
      const portfolio::OutsideSolver* solver = member.outside();
      if (solver == nullptr) continue;
      // The configurations of a sweep share their patterns.
      const std::string name = solver->name.substr(0, solver->name.find(':'));
      for (const auto& column : solver->columns)
        filled_[{name, column}] |= !record.added_cell(column.first).empty();
    }
  }

  void warn_of_empty() const {
    for (const auto& [key, filled] : filled_) {
      if (filled) continue;
      const auto& [title, pattern] = key.second;
      warn(
          fmt::format("the column {} is empty in every run of {}: its pattern {} never matched "
                      "the output, which --logs keeps",
                      quote(title), one_line(key.first), quote(pattern)));
    }
  }

 private:
  /// By the solver, and the column's title and pattern.
  std::map<std::pair<std::string, std::pair<std::string, std::string>>, bool> filled_;
};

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

std::optional<std::size_t> read_count(const Arguments& arguments, const std::string& key,
                                      std::size_t least) {
  const auto text = arguments.get(key);
  return text ? std::optional(portfolio::parse_count(*text, key, least)) : std::nullopt;
}

benchmarks::Settings read_settings(const Arguments& arguments) {
  benchmarks::Settings settings = {.configs = arguments.all("--config"),
                                   .race_cores = read_count(arguments, "--race-cores", 1)};
  if (const auto time = arguments.get("--timeout")) {
    settings.timeout = portfolio::parse_seconds(*time, "--timeout");
  }
  if (const auto time = arguments.get("--cpu-time")) {
    settings.cpu_time = portfolio::parse_seconds(*time, "--cpu-time");
  }
  if (arguments.has("--flexible")) settings.flexible = true;
  if (const auto memory = arguments.get("--memory")) {
    settings.memory = portfolio::parse_memory(*memory, "--memory");
  }
  return settings;
}

results::IfExists read_if_exists(const Arguments& arguments) {
  if (arguments.get("--out") == "-")
    throw InputError("for rows on stdout, write --out /dev/stdout");
  const bool overwrite = arguments.has("--overwrite");
  if (!arguments.has("--resume")) {
    return overwrite ? results::IfExists::Overwrite : results::IfExists::Refuse;
  }
  if (overwrite) throw InputError("--resume keeps the rows and --overwrite drops them: give one");
  return results::IfExists::Resume;
}

void protect_input(const Arguments& arguments, const std::string& path) {
  const std::string out = arguments.get("--out").value_or("");
  if (results::same_file(path, out)) throw InputError("--out " + out + " is one of the inputs");
}

void protect_inputs(const Arguments& arguments, const std::vector<std::string>& targets,
                    const benchmarks::Suite& suite) {
  for (const std::string& target : targets) protect_input(arguments, target);
  for (const benchmarks::Group& group : suite.groups) {
    for (const benchmarks::FormulaFile& file : group.files) protect_input(arguments, file.path);
  }
}

portfolio::CoreClaim claim_cores(const Arguments& arguments) {
  const std::size_t wanted = read_count(arguments, "--cores", 1).value_or(portfolio::core_count());
  portfolio::CoreClaim claim(wanted);
  if (claim.cores().size() < wanted) {
    warn(
        fmt::format("-j {} is lowered to the {} that can be used here, since timed runs never "
                    "share one",
                    wanted, counted(claim.cores().size(), "core")));
  }
  if (claim.contested()) warn("another ltlrace is using these cores, so times may be too long");
  return claim;
}

benchmarks::BenchContext open_context(const Arguments& arguments, const benchmarks::Suite& suite,
                                      std::size_t cores, bool dry_run) {
  for (const std::string& warning : suite.warnings) warn(warning);
  std::optional<benchmarks::LogFolder> logs;
  if (const auto path = arguments.get("--logs"); path && !dry_run) logs.emplace(*path).create();
  const auto label = arguments.get("--label");
  const std::string version = LTLRACE_VERSION + (label ? "+" + to_utf8(*label) : "");
  return benchmarks::BenchContext({portfolio::this_program(), version, cores, suite.defined, logs,
                                   dry_run, arguments.has("--certify")});
}

Recording::Recording(const Arguments& arguments, benchmarks::RunSource& source,
                     const benchmarks::BenchContext& context, benchmarks::Location location)
    : arguments_(arguments),
      source_(source),
      context_(context),
      store_(*arguments.get("--out"), read_if_exists(arguments), source, context, stop(),
             location) {
  std::signal(SIGPIPE, SIG_IGN);
  for (const std::string& warning : store_.warnings()) warn(warning);
  if (store_.rows() > 0) say(fmt::format("Resuming after {}.", counted(store_.rows(), "run")));
}

void Recording::measure(const std::vector<int>& cores, std::optional<std::size_t> remaining) {
  const std::size_t done = store_.rows();
  std::optional<Progress> progress(std::in_place, done,
                                   remaining ? std::optional(done + *remaining) : std::nullopt,
                                   arguments_.has("--quiet"));
  ColumnWatch columns;
  const benchmarks::Observer shown = progress->observer();
  const auto finished = [&](const benchmarks::Run& run, benchmarks::Measurement& measurement) {
    store_.append(measurement.record);
    refused_ |= measurement.refused;
    columns.add(run, measurement.record);
    shown.finished(run, measurement);
  };
  benchmarks::schedule(source_, context_, cores, stop(), {shown.started, finished});
  progress.reset();
  if (!stop().requested()) columns.warn_of_empty();
}

Exit Recording::close(const std::string& table) {
  store_.settle();
  const std::string out = *arguments_.get("--out");
  const bool shown = store_.rows() == 0 || print_table(table, out);
  say(fmt::format("{} holds {}.", out, counted(store_.rows() + store_.other_rows(), "run")));
  const std::vector<std::string> alarms = store_.scores().alarms();
  for (const std::string& alarm : alarms) say(alarm);
  if (stop().requested()) {
    say("Interrupted. To go on, give the same command with --resume.");
    return Exit::Interrupted;
  }
  const bool wrong = store_.scores().count(results::Status::Wrong) > 0 ||
                     store_.scores().verdicts().found_contradiction();
  if ((refused_ || !shown) && !wrong) return Exit::BadInput;
  return alarms.empty() ? Exit::Done : Exit::CheckFailed;
}

}  // namespace ltlrace::cli
