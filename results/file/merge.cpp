#include "results/file/merge.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "results/file/columns.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

constexpr std::size_t most_lines_shown = 20;
constexpr std::size_t most_gaps_named = 10'000;

// Instance, configuration and repetition.
using Run = std::tuple<std::string_view, std::string_view, std::uint64_t>;

Run run_of(const Record& record) { return {record.instance, record.config, record.repetition}; }

std::string label(const Run& run) {
  return fmt::format("{} on {}, repetition {}", std::get<0>(run), std::get<1>(run),
                     std::get<2>(run));
}

bool contradict(const Record& a, const Record& b) {
  return solved(a.status) && solved(b.status) && a.status != b.status;
}

// The same run with another formula, version or time limit is another measurement, not a copy.
using Identity = std::tuple<Run, std::string_view, std::string_view, std::optional<double>>;

Identity identity_of(const Record& record) {
  return {run_of(record), record.digest, record.version, record.timeout_s};
}

void adopt_added_cells(Record& kept, const Record& copy) {
  for (const auto& cell : copy.added) {
    const auto same_column = [&](const auto& other) { return other.first == cell.first; };
    if (std::none_of(kept.added.begin(), kept.added.end(), same_column)) kept.added.push_back(cell);
  }
}

// Returns what became of the copy.
std::string_view absorb_copy(const Record& copy, std::size_t first, std::vector<Record>& records) {
  Record& kept = records[first];
  if (kept == copy) return "identical";
  if (contradict(kept, copy) || is_wrong(kept) != is_wrong(copy)) {
    records.push_back(copy);
    return "the verdicts differ, so both are kept";
  }
  const bool replace = kept.status == Status::Skipped && copy.status != Status::Skipped;
  adopt_added_cells(kept, replace ? std::exchange(kept, copy) : copy);
  return replace ? "kept the second, as the first was skipped" : "kept the first";
}

void collect_records(const std::vector<ResultFile>& files, Merged& merged) {
  std::map<Identity, std::pair<std::size_t, std::string_view>> seen;
  for (const ResultFile& file : files) {
    for (const Record& record : file.records) {
      const auto [known, is_new] =
          seen.try_emplace(identity_of(record), merged.records.size(), file.path);
      if (is_new) {
        merged.records.push_back(record);
        continue;
      }
      const auto [index, path] = known->second;
      merged.duplicates.push_back(fmt::format("{}: in {} and {}; {}", label(run_of(record)), path,
                                              file.path,
                                              absorb_copy(record, index, merged.records)));
    }
  }
}

void collect_added_columns(const std::vector<ResultFile>& files, std::vector<std::string>& all) {
  for (const ResultFile& file : files) {
    for (const std::string& title : file.info.added_columns) {
      if (std::find(all.begin(), all.end(), title) == all.end()) all.push_back(title);
    }
  }
}

// The holes in the grid of instances, configurations and repetitions.
void name_gaps(const std::set<Run>& runs, std::vector<std::string>& gaps) {
  std::set<std::string_view> instances;
  std::set<std::string_view> configs;
  std::uint64_t repetitions = 0;
  for (const auto& [instance, config, repetition] : runs) {
    instances.insert(instance);
    configs.insert(config);
    repetitions = std::max(repetitions, repetition);
  }
  for (const std::string_view instance : instances) {
    for (const std::string_view config : configs) {
      for (std::uint64_t r = 1; r <= repetitions && gaps.size() < most_gaps_named; ++r) {
        if (!runs.contains({instance, config, r})) gaps.push_back(label({instance, config, r}));
      }
    }
  }
}

// Files of one version and plan are shards of one experiment. A file that was resumed with a larger
// plan, or a newer version, goes by its last row.
void find_gaps(const std::vector<ResultFile>& files, Merged& merged) {
  std::map<std::tuple<std::uint64_t, std::string_view, std::string_view>, std::set<Run>>
      experiments;
  for (const ResultFile& file : files) {
    if (file.records.empty()) continue;
    const Record& last = file.records.back();
    std::set<Run>& runs = experiments[{last.planned.value_or(0), last.plan, last.version}];
    for (const Record& record : file.records) runs.insert(run_of(record));
  }
  for (const auto& [experiment, runs] : experiments) {
    const std::uint64_t planned = std::get<0>(experiment);
    if (planned > runs.size()) merged.missing += planned - runs.size();
    if (planned > runs.size() || planned == 0) name_gaps(runs, merged.gaps);
  }
}

void find_wrong(Merged& merged) {
  std::map<std::pair<std::string_view, std::string_view>, const Record*> first_verdict;
  for (const Record& record : merged.records) {
    if (is_wrong(record)) {
      merged.wrong.push_back(
          fmt::format("{}: {}", label(run_of(record)),
                      record.detail.empty() ? "contradicts the known verdict" : record.detail));
    } else if (solved(record.status)) {
      const Record& first =
          *first_verdict.try_emplace({record.instance, record.digest}, &record).first->second;
      if (!contradict(first, record)) continue;
      merged.wrong.push_back(fmt::format("{}: {}, but {} says {}", label(run_of(record)),
                                         name(record.status), first.config, name(first.status)));
    }
  }
}

// Warns if runs that agree in `within` differ in the column.
void check_uniform(std::string_view title, std::string Record::*within, Merged& merged) {
  const Column& column = *find_column(title);
  std::map<std::string_view, std::string> first_value;
  for (const Record& record : merged.records) {
    const std::string value = format_cell(record, column);
    if (value.empty()) continue;
    const std::string& first = first_value.try_emplace(record.*within, value).first->second;
    if (first == value) continue;
    merged.warnings.push_back(
        fmt::format("the runs of {} differ in {}: {} and {}", record.*within, title, first, value));
    return;
  }
}

void find_warnings(const std::vector<ResultFile>& files, Merged& merged) {
  for (const ResultFile& file : files) {
    for (const std::string& warning : warnings_of(file)) merged.warnings.push_back(warning);
    if (file.records.empty()) merged.warnings.push_back(file.path + " holds no runs");
  }
  for (const auto* title : {"version", "cpu", "timeout_s", "memory_limit_mb"}) {
    check_uniform(title, &Record::config, merged);
  }
  check_uniform("digest", &Record::instance, merged);
}

std::string listing(const std::string& heading, const std::vector<std::string>& lines) {
  std::string text = heading + (lines.empty() ? ".\n" : ":\n");
  for (std::size_t i = 0; i < std::min(lines.size(), most_lines_shown); ++i) {
    text += "  " + one_line(lines[i]) + '\n';
  }
  return lines.size() > most_lines_shown ? text + "  and more\n" : text;
}

std::string describe_gaps(const Merged& merged) {
  if (merged.missing > 0) {
    return listing(fmt::format("Gaps: {} missing", counted(merged.missing, "planned run")),
                   merged.gaps);
  }
  return listing(merged.gaps.empty()
                     ? "No gaps"
                     : "Possible gaps, as the files do not say how many runs were planned; missing",
                 merged.gaps);
}

}  // namespace

Merged merge(const std::vector<ResultFile>& files) {
  Merged merged;
  collect_records(files, merged);
  collect_added_columns(files, merged.added_columns);
  find_gaps(files, merged);
  find_wrong(merged);
  find_warnings(files, merged);
  return merged;
}

std::string describe(const Merged& merged) {
  std::string text;
  if (!merged.wrong.empty()) {
    text += listing(counted(merged.wrong.size(), "WRONG verdict"), merged.wrong);
  }
  text += describe_gaps(merged);
  text += listing(
      merged.duplicates.empty() ? "No duplicates" : counted(merged.duplicates.size(), "duplicate"),
      merged.duplicates);
  for (const std::string& warning : merged.warnings)
    text += "Warning: " + one_line(warning) + ".\n";
  return text;
}

}  // namespace ltlrace::results
