#include "benchmarks/run/result_store.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "results/file/columns.h"
#include "results/file/reader.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

using results::Record;

bool is_setup(std::string_view column, Location location) {
  constexpr std::array<std::string_view, 3> anywhere = {"timeout_s", "version", "setup"};
  constexpr std::array<std::string_view, 5> local = {"memory_limit_mb", "cores", "host", "cpu",
                                                     "solver_version"};
  return std::ranges::count(anywhere, column) != 0 ||
         (location == Location::Local && std::ranges::count(local, column) != 0);
}

/// For each kind of difference between rows and what would be written now, how many rows have it,
/// and the first of them.
class Differences {
 public:
  Differences(const BenchContext& context, Location location, const portfolio::Stop& stop)
      : context_(context), location_(location), stop_(stop) {}

  void compare_columns(const Record& kept, const Run& run) {
    const Record now = context_.blank_record(run);
    for (const results::Column& column : results::columns()) {
      if (!is_setup(column.name, location_) && !(column.name == "expected" && now.expected))
        continue;
      const std::string before = format_cell(kept, column);
      const std::string after = format_cell(now, column);
      if (before == after) continue;
      if (column.name != "setup") {
        note(std::string(column.name),
             fmt::format("{} was '{}', and is now '{}'", column.name, before, after));
      } else if (before.empty() && run.config->race.has_outside_solver()) {
        note("setup, unrecorded",
             "their setup is empty, as in release 0.1, so the solvers' commands may or may not be "
             "the same");
      } else {
        note("setup of " + now.config,
             fmt::format("the setup of {} was '{}', and is now '{}'", now.config, before, after));
      }
    }
  }

  void compare_formula(const Record& kept, const Run& run) {
    const std::string name = run.instance.name();
    if (!kept.digest.empty() && kept.digest != digest_of(run.instance) + run.digest_suffix() &&
        !stop_.requested()) {
      note("digest", name +
                         " or its sort has changed, or an option by which it is read; delete its "
                         "rows to run it again");
    }
  }

  void report(std::vector<std::string>& warnings) const {
    for (const auto& [kind, found] : found_) {
      warnings.push_back(one_line(fmt::format("the set-up differs from that of {}: {}",
                                              counted(found.first, "finished run"), found.second)));
    }
  }

 private:
  void note(const std::string& kind, const std::string& example) {
    ++found_.try_emplace(kind, 0, example).first->second.first;
  }

  /// The rows of one instance mostly follow each other.
  const std::string& digest_of(const Instance& instance) {
    if (instance.name() == last_name_) return last_digest_;
    last_name_ = instance.name();
    try {
      last_digest_ = results::digest(*context_.loader().load(instance, {}, stop_));
    } catch (const InputError&) {
      last_digest_.clear();
    }
    return last_digest_;
  }

  const BenchContext& context_;
  Location location_;
  const portfolio::Stop& stop_;
  std::map<std::string, std::pair<std::size_t, std::string>> found_;
  std::string last_name_;
  std::string last_digest_;
};

}  // namespace

ResultStore::ResultStore(const std::string& path, results::IfExists if_exists, RunSource& source,
                         const BenchContext& context, const portfolio::Stop& stop,
                         Location location)
    : writer_(path, if_exists, context.added_columns()),
      source_(source),
      context_(context),
      stop_(stop),
      location_(location) {
  if (if_exists == results::IfExists::Resume) resume(path);
}

void ResultStore::resume(const std::string& path) {
  Differences differences(context_, location_, stop_);
  std::size_t never_run = 0;
  results::read_records(path, [&](const Record& record) {
    const std::optional<Run> run = source_.find(record);
    has_old_disputes_ |= is_disputed(record);
    if (!run) {
      scores_.add_evidence(record);
      ++other_rows_;
      return;
    }
    differences.compare_columns(record, *run);
    differences.compare_formula(record, *run);
    if (record.status == results::Status::Error && !record.wall_s) ++never_run;
    source_.finish(*run, record);
    count(record);
  });
  if (writer_.dropped_partial_row()) {
    warnings_.push_back(path + " ended in a half-written row, which is dropped");
  }
  if (other_rows_ > 0) {
    warnings_.push_back(
        fmt::format("the set-up differs: {} holds {} that this command does not ask "
                    "for. They stay in the file, and out of the table",
                    path, counted(other_rows_, "run")));
  }
  if (never_run > 0) {
    warnings_.push_back(fmt::format(
        "{} holds {} whose formula could not be read or generated; delete those rows to try again",
        path, counted(never_run, "run")));
  }
  differences.report(warnings_);
}

void ResultStore::append(Record& record) {
  record.planned = source_.planned();
  record.plan = source_.plan();
  count(record);
  scores_.verdicts().judge(record);
  writer_.append(record);
}

void ResultStore::settle() {
  const results::VerdictCheck& verdicts = scores_.verdicts();
  if (!verdicts.found_contradiction() && !has_old_disputes_) return;
  writer_.amend([&](Record& record) { verdicts.judge(record); });
}

bool ResultStore::merge_from(const std::string& path, std::vector<std::string>& warnings) {
  Differences differences(context_, location_, stop_);
  const std::size_t before = rows_;
  const results::FileInfo info = results::read_records(path, [&](Record&& record) {
    const std::optional<Run> run = source_.find(record);
    if (!run) return;
    differences.compare_columns(record, *run);
    // A generator is not run again here, on a cluster's login node, for rows that are new.
    if (!run->instance.needs_program()) differences.compare_formula(record, *run);
    append(record);
    source_.finish(*run, record);
  });
  differences.report(warnings);
  return rows_ - before == info.rows;
}

void ResultStore::count(const Record& record) {
  scores_.add(record);
  ++rows_;
}

void leave_out(const std::string& path, RunSource& source) {
  results::read_records(path, [&](const Record& record) {
    if (const std::optional<Run> run = source.find(record)) source.finish(*run, record);
  });
}

std::vector<std::string> preview_resume(const std::string& path, RunSource& source,
                                        const BenchContext& context, Location location) {
  const portfolio::Stop never;
  Differences differences(context, location, never);
  results::read_records(path, [&](const Record& record) {
    const std::optional<Run> run = source.find(record);
    if (!run) return;
    differences.compare_columns(record, *run);
    if (!run->instance.needs_program()) differences.compare_formula(record, *run);
    source.finish(*run, record);
  });
  std::vector<std::string> warnings;
  differences.report(warnings);
  return warnings;
}

}  // namespace ltlrace::benchmarks
