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
  constexpr std::array<std::string_view, 3> anywhere = {"digest", "timeout_s", "version"};
  constexpr std::array<std::string_view, 5> local = {"memory_limit_mb", "cores", "host", "cpu",
                                                     "solver_version"};
  return std::ranges::count(anywhere, column) != 0 ||
         (location == Location::Local && std::ranges::count(local, column) != 0);
}

/// For each column, how many rows differ from what would be written now, and the first of them.
class Differences {
 public:
  Differences(const BenchContext& context, Location location)
      : context_(context), location_(location) {}

  void compare(const Record& kept, const Run& run) {
    Record now = context_.blank_record(run);
    now.digest = kept.digest.empty() ? "" : digest_of(run.instance) + run.digest_suffix();
    for (const results::Column& column : results::columns()) {
      if (!is_setup(column.name, location_)) continue;
      const std::string before = format_cell(kept, column);
      const std::string after = format_cell(now, column);
      if (before == after) continue;
      auto& [rows, example] = found_[column.name];
      if (rows++ > 0) continue;
      example = column.name == "digest"
                    ? fmt::format("{} or its sort has changed; delete its rows to run it again",
                                  now.instance)
                    : fmt::format("{} was '{}', and is now '{}'", column.name, before, after);
    }
  }

  void report(std::vector<std::string>& warnings) const {
    for (const auto& [column, found] : found_) {
      warnings.push_back(one_line(fmt::format("the set-up differs from that of {}: {}",
                                              counted(found.first, "finished run"), found.second)));
    }
  }

 private:
  /// The rows of one instance mostly follow each other.
  const std::string& digest_of(const Instance& instance) {
    if (instance.name() == last_name_) return last_digest_;
    last_name_ = instance.name();
    try {
      last_digest_ = results::digest(instance.text());
    } catch (const InputError&) {
      last_digest_.clear();
    }
    return last_digest_;
  }

  const BenchContext& context_;
  Location location_;
  std::map<std::string_view, std::pair<std::size_t, std::string>> found_;
  std::string last_name_;
  std::string last_digest_;
};

}  // namespace

ResultStore::ResultStore(const std::string& path, results::IfExists if_exists, RunSource& source,
                         const BenchContext& context, Location location)
    : writer_(path, if_exists), source_(source), context_(context), location_(location) {
  if (if_exists == results::IfExists::Resume) resume(path);
}

void ResultStore::resume(const std::string& path) {
  Differences differences(context_, location_);
  results::read_records(path, [&](const Record& record) {
    const std::optional<Run> run = source_.find(record);
    if (!run) return void(++other_rows_);
    differences.compare(record, *run);
    source_.finish(*run, record.status);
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
  differences.report(warnings_);
}

void ResultStore::append(Record& record) {
  record.planned = source_.planned();
  record.plan = source_.plan();
  writer_.append(record);
  count(record);
}

bool ResultStore::merge_from(const std::string& path, std::vector<std::string>& warnings) {
  Differences differences(context_, location_);
  const std::size_t before = rows_;
  const results::FileInfo info = results::read_records(path, [&](Record&& record) {
    const std::optional<Run> run = source_.find(record);
    if (!run) return;
    differences.compare(record, *run);
    append(record);
    source_.finish(*run, record.status);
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
    if (const std::optional<Run> run = source.find(record)) source.finish(*run, record.status);
  });
}

}  // namespace ltlrace::benchmarks
