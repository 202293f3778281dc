#include "library/calls/measuring.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <map>

#include "engine/formats/format.h"
#include "engine/strategies/strategy.h"
#include "library/calls/common.h"
#include "library/calls/relay.h"
#include "library/interface/channel.h"
#include "results/analysis/table.h"
#include "results/file/reader.h"
#include "results/file/verdicts.h"
#include "support/decode.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

constexpr std::size_t max_warnings = 20;

std::string outcome_text(const results::Record& record) {
  std::string text(name(record.status));
  if (record.wall_s) text += ", " + results::format_seconds(*record.wall_s);
  if (!record.winner.empty() && record.winner != record.config) text += ", by " + record.winner;
  if (!record.detail.empty() && record.detail != name(record.status))
    text += " (" + record.detail + ")";
  return one_line(text);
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

  void warn_of_empty(const v1::Control& control) const {
    for (const auto& [key, filled] : filled_) {
      if (filled) continue;
      const auto& [title, pattern] = key.second;
      warn(control,
           fmt::format("the column {} is empty in every run of {}: its pattern {} never matched "
                       "the output, which --logs keeps",
                       quote(title), one_line(key.first), quote(pattern)));
    }
  }

 private:
  /// By the solver, and the column's title and pattern.
  std::map<std::pair<std::string, std::pair<std::string, std::string>>, bool> filled_;
};

void add_own_family(const v1::OwnFamily& family, benchmarks::Suite& suite) {
  const std::string& name = family.name;
  if (name.empty() || name.find_first_of("=/") != std::string::npos || !family.formula)
    throw InputError("a family needs a function, and a name without = or /, unlike " + quote(name));
  if (std::ranges::count(families(), name, &Family::name) +
          std::ranges::count(suite.own_families(), name, &Family::name) >
      0)
    throw InputError("there is a family " + quote(name) + " already: give yours another name");
  if (!family.format.empty()) format_named(family.format);
  const auto generator = std::make_shared<benchmarks::Generator>();
  generator->name = name;
  generator->least = 0;
  if (family.expected && family.expected != v1::Verdict::Unknown)
    generator->verdict = family.expected == v1::Verdict::Sat ? Verdict::Sat : Verdict::Unsat;
  generator->given_sort = to_internal(family.default_sort);
  generator->from = family.format;
  generator->function = [&family](std::size_t size) {
    try {
      return family.formula(size);
    } catch (const Disconnected&) {
      throw InputError("the calling program has given up");
    }
  };
  suite.generators.push_back(generator);
}

void add_own_encoding(const v1::OwnEncoding& encoding, std::vector<UserProgram>& known) {
  const std::string& name = encoding.name;
  if (name.empty() || name.find_first_of("+/*:?[{}") != std::string::npos || !encoding.script)
    throw InputError(
        "an encoding needs a function, and a name without any of + / * : ? [ { }, unlike " +
        quote(name));
  if (std::ranges::count(strategies(), name, &Strategy::name) +
              std::ranges::count(known, name, &UserProgram::name) >
          0 ||
      name == "portfolio" || name == "all" || name == "members")
    throw InputError("the name " + quote(name) + " is taken: give your encoding another");
  require_choice(encoding.format, "ltlfmt vmt", "an encoding's format");
  known.push_back(relayed(encoding));
}

}  // namespace

benchmarks::Selection selection_of(const v1::BenchOptions& options) {
  benchmarks::Selection selection = {options.targets, options.families, {}, options.filters};
  const v1::ParseOptions& reading = options.reading;
  benchmarks::Settings& settings =
      selection.settings = {.configs = options.configs,
                            .timeout = valid_time(options.time_limit),
                            .memory = valid_memory(options.memory_limit),
                            .repeat = valid_count(options.repeat, "--repeat"),
                            .skip_after = options.skip_after,
                            .race_cores = valid_count(options.race_cores, "--race-cores"),
                            .sort = to_internal(reading.default_sort),
                            .cpu_time = valid_time(options.cpu_limit),
                            .property = reading.property,
                            .initial_zero = reading.initial_zero};
  if (reading.flexible) settings.flexible = true;
  if (reading.partial) settings.partial = true;
  if (!reading.format.empty()) settings.from = format_named(reading.format).name;
  for (const v1::OwnFamily& family : options.own_families) add_own_family(family, selection.given);
  for (const v1::OwnEncoding& encoding : options.own_encodings)
    add_own_encoding(encoding, selection.given.defined.encodings);
  return selection;
}

results::IfExists to_internal(v1::IfExists if_exists) {
  if (if_exists == v1::IfExists::Resume) return results::IfExists::Resume;
  return if_exists == v1::IfExists::Overwrite ? results::IfExists::Overwrite
                                              : results::IfExists::Refuse;
}

results::CompareOptions to_internal(const v1::Thresholds& thresholds) {
  results::CompareOptions options;
  options.use_effort = thresholds.use_effort;
  options.use_time = thresholds.use_time;
  options.any_host = thresholds.any_host;
  options.any_solver = thresholds.any_solver;
  options.time_threshold = thresholds.time.value_or(options.time_threshold);
  options.effort_threshold = thresholds.effort.value_or(options.effort_threshold);
  options.memory_threshold = thresholds.memory;
  if (thresholds.floor) options.floor_s = thresholds.floor->count();
  for (const double number : {options.time_threshold, options.effort_threshold,
                              thresholds.memory.value_or(0), options.floor_s}) {
    if (!std::isfinite(number) || number < 0)
      throw InputError("a threshold is a number of zero or more");
  }
  if (!options.use_effort && !options.use_time) throw InputError("compare time, effort or both");
  return options;
}

v1::Comparison::Outcome to_public(results::Outcome outcome) {
  using Public = v1::Comparison::Outcome;
  if (outcome == results::Outcome::Pass) return Public::Pass;
  return outcome == results::Outcome::Fail ? Public::Fail : Public::CannotTell;
}

void protect_input(const std::string& out, const std::string& path) {
  if (results::same_file(path, out)) throw InputError("--out " + out + " is one of the inputs");
}

void protect_inputs(const v1::BenchOptions& options, const benchmarks::Suite& suite) {
  for (const std::string& target : options.targets) protect_input(options.out, target);
  for (const benchmarks::Group& group : suite.groups) {
    for (const benchmarks::FormulaFile& file : group.files) protect_input(options.out, file.path);
  }
  for (const std::string& path : options.except) protect_input(options.out, path);
}

portfolio::CoreClaim claim_cores(const v1::BenchOptions& options, const v1::Control& control) {
  const std::size_t wanted =
      valid_count(options.cores, "--cores")
          .value_or(options.own_encodings.empty() ? portfolio::core_count() : 1);
  portfolio::CoreClaim claim(wanted);
  if (claim.cores().size() < wanted) {
    warn(control,
         fmt::format("-j {} is lowered to the {} that can be used here, since timed runs never "
                     "share one",
                     wanted, counted(claim.cores().size(), "core")));
  }
  if (claim.contested())
    warn(control, "another ltlrace is using these cores, so times may be too long");
  return claim;
}

benchmarks::BenchContext open_context(const v1::BenchOptions& options,
                                      const benchmarks::Suite& suite, std::size_t cores,
                                      const v1::Control& control, bool dry_run) {
  warn(control, suite.warnings);
  std::optional<benchmarks::LogFolder> logs;
  if (options.logs && !dry_run) logs.emplace(*options.logs).create();
  const std::string version = v1::version() + (options.label ? "+" + to_utf8(*options.label) : "");
  return benchmarks::BenchContext(
      {portfolio::this_program(), version, cores, suite.defined, logs, dry_run, options.certify});
}

RunWatch::RunWatch(const v1::BenchOptions& options, const v1::Control& control, std::size_t done,
                   std::optional<std::uint64_t> total)
    : options_(options), control_(control), progress_{"measuring", done, total} {}

benchmarks::Observer RunWatch::observer() {
  const auto started = [this](const benchmarks::Run& run) {
    progress_.detail = run.title();
    announce(control_, progress_);
  };
  const auto finished = [this](const benchmarks::Run& run, benchmarks::Measurement& measurement) {
    for (const std::string& warning : measurement.warnings) {
      if (warned_.size() < max_warnings && warned_.insert(warning).second) warn(control_, warning);
    }
    ++progress_.done;
    announce(control_, progress_);
    const results::Record& record = measurement.record;
    const bool failed = is_wrong(record) || is_disputed(record) ||
                        record.status == results::Status::Error || fault_of(record);
    if (options_.on_run)
      options_.on_run({to_public(record), run.title(), outcome_text(record), failed});
  };
  return {started, finished};
}

Recording::Recording(const v1::BenchOptions& options, benchmarks::RunSource& source,
                     const benchmarks::BenchContext& context, const v1::Control& control,
                     benchmarks::Location location)
    : options_(options),
      source_(source),
      context_(context),
      control_(control),
      path_(options.out.empty() ? folder_.emplace().path() + "/runs.csv" : options.out),
      store_(path_, to_internal(options.if_exists), source, context, stop(), location) {
  std::signal(SIGPIPE, SIG_IGN);
  warn(control, store_.warnings());
  if (store_.rows() > 0)
    note(control, fmt::format("Resuming after {}.", counted(store_.rows(), "run")));
}

void Recording::measure(const std::vector<int>& cores, std::optional<std::size_t> remaining) {
  const std::size_t done = store_.rows();
  RunWatch watch(options_, control_, done,
                 remaining ? std::optional(done + *remaining) : std::nullopt);
  ColumnWatch columns;
  const benchmarks::Observer told = watch.observer();
  const auto finished = [&](const benchmarks::Run& run, benchmarks::Measurement& measurement) {
    store_.append(measurement.record);
    refused_ |= measurement.refused;
    columns.add(run, measurement.record);
    told.finished(run, measurement);
  };
  benchmarks::schedule(source_, context_, cores, stop(), {told.started, finished});
  if (!stop().requested()) columns.warn_of_empty(control_);
}

v1::BenchReport Recording::close(std::string table) {
  store_.settle();
  const results::Scoreboard& scores = store_.scores();
  v1::BenchReport report = {
      .table = store_.rows() == 0 ? "" : std::move(table),
      .rows = store_.rows() + store_.other_rows(),
      .alarms = scores.alarms(),
      .wrong = scores.count(results::Status::Wrong) > 0 || scores.verdicts().found_contradiction(),
      .refused = refused_,
      .interrupted = stop().requested()};
  if (folder_ && report.rows > 0)
    results::read_records(path_,
                          [&](results::Record&& row) { report.runs.push_back(to_public(row)); });
  return report;
}

}  // namespace ltlrace::library
