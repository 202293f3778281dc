#include "results/file/merge.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "results/file/setup.h"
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

// The columns that make two rows of one run different measurements, rather than copies.
std::vector<std::string_view> distinguishing_columns(const Record& first, const Record& second) {
  std::vector<std::string_view> found(program_columns.begin(), program_columns.end());
  found.insert(found.end(), condition_columns.begin(), condition_columns.end());
  found.emplace_back("host");
  // A run that was skipped may never have seen its formula.
  if (!first.digest.empty() && !second.digest.empty()) found.emplace_back("digest");
  std::erase_if(found, [&](std::string_view column) { return agree(first, second, column); });
  return found;
}

void adopt_added_cells(Record& kept, const Record& copy) {
  for (const auto& cell : copy.added) {
    if (kept.added_cell(cell.first).empty()) kept.added.push_back(cell);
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
  struct Kept {
    std::size_t index;
    std::string_view path;
  };
  std::map<Run, std::vector<Kept>> seen;
  std::set<std::string> causes;
  for (const ResultFile& file : files) {
    for (const Record& record : file.records) {
      std::vector<Kept>& measurements = seen[run_of(record)];
      const auto columns_apart = [&](const Kept& kept) {
        return distinguishing_columns(merged.records[kept.index], record);
      };
      const auto copy = std::ranges::find_if(
          measurements, [&](const Kept& kept) { return columns_apart(kept).empty(); });
      if (copy != measurements.end()) {
        merged.duplicates.push_back(fmt::format("{}: in {} and {}; {}", label(run_of(record)),
                                                copy->path, file.path,
                                                absorb_copy(record, copy->index, merged.records)));
        continue;
      }
      if (!measurements.empty()) {
        for (const auto column : columns_apart(measurements.front())) causes.emplace(column);
      }
      measurements.push_back({merged.records.size(), file.path});
      merged.records.push_back(record);
    }
  }
  const auto repeated =
      std::ranges::count_if(seen, [](auto& run) { return run.second.size() > 1; });
  if (repeated == 0) return;
  merged.warnings.push_back(
      fmt::format("every row is kept of {} that {} measured again with another {}",
                  counted(std::uint64_t(repeated), "run"), repeated == 1 ? "was" : "were",
                  fmt::join(causes, " or ")));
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

std::optional<std::string> instance_of_two_formulas(const std::vector<Record>& records) {
  std::map<std::string_view, std::string_view> digests;
  for (const Record& record : records) {
    if (record.digest.empty()) continue;
    const std::string_view first =
        digests.try_emplace(record.instance, record.digest).first->second;
    if (first == record.digest) continue;
    return fmt::format("the runs of {} differ in digest: {} and {}", record.instance, first,
                       record.digest);
  }
  return std::nullopt;
}

void find_warnings(const std::vector<ResultFile>& files, Merged& merged) {
  for (const ResultFile& file : files) {
    for (const std::string& warning : warnings_of(file)) merged.warnings.push_back(warning);
    if (file.records.empty()) merged.warnings.push_back(file.path + " holds no runs");
  }
  SetupCheck check;
  for (const Record& record : merged.records) check.add(record);
  for (const std::string& warning : check.warnings()) merged.warnings.push_back(warning);
  if (auto warning = instance_of_two_formulas(merged.records)) merged.warnings.push_back(*warning);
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

std::vector<std::string> wrong_verdicts(const std::vector<Record>& records) {
  std::vector<std::string> wrong;
  std::map<std::pair<std::string_view, std::string_view>, const Record*> first_verdict;
  for (const Record& record : records) {
    if (is_wrong(record)) {
      wrong.push_back(
          fmt::format("{}: {}", label(run_of(record)),
                      record.detail.empty() ? "contradicts the known verdict" : record.detail));
    } else if (solved(record.status)) {
      const Record& first =
          *first_verdict.try_emplace({record.instance, record.digest}, &record).first->second;
      if (!contradict(first, record)) continue;
      wrong.push_back(fmt::format("{}: {}, but {} says {}", label(run_of(record)),
                                  name(record.status), first.config, name(first.status)));
    }
  }
  return wrong;
}

Merged merge(const std::vector<ResultFile>& files) {
  Merged merged;
  collect_records(files, merged);
  merged.added_columns = added_columns_of(files);
  find_gaps(files, merged);
  merged.wrong = wrong_verdicts(merged.records);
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
