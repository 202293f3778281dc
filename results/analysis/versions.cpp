#include "results/analysis/versions.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <map>
#include <set>
#include <tuple>

namespace ltlrace::results {
namespace {

struct Snapshot {
  Version version;
  std::string_view file;
  /// The instance, configuration and repetition of each run.
  std::set<std::tuple<std::string_view, std::string_view, std::uint64_t>> keys = {};
};

/// The runs of one file with one `version`.
void add_to_snapshots(Snapshot part, std::vector<Snapshot>& snapshots) {
  const auto completes = [&](const Snapshot& known) {
    const auto repeated =
        std::ranges::count_if(part.keys, [&](const auto& key) { return known.keys.contains(key); });
    return known.version.label == part.version.label && 2 * repeated <= std::ssize(part.keys);
  };
  const auto known = std::ranges::find_if(snapshots, completes);
  if (known == snapshots.end()) return snapshots.push_back(std::move(part));
  known->keys.merge(part.keys);
  std::ranges::copy(part.version.runs, std::back_inserter(known->version.runs));
}

std::string_view first_start(const Version& version) {
  return std::ranges::min(version.runs, {}, &Record::started)->started;
}

/// Where a spreadsheet has rewritten the dates, the order of the files must do.
void order_by_start(std::vector<Version>& versions) {
  const auto is_dated = [](const Version& version) {
    const std::string_view start = first_start(version);
    return start.size() >= 10 && start[4] == '-' && start[7] == '-';
  };
  if (std::ranges::all_of(versions, is_dated)) std::ranges::stable_sort(versions, {}, first_start);
}

std::vector<Version> versions_without_commit(const std::vector<ResultFile>& files) {
  std::vector<Snapshot> snapshots;
  for (const ResultFile& file : files) {
    std::vector<Snapshot> parts;
    std::map<std::string_view, std::size_t> positions;
    for (const Record& run : file.records) {
      if (!run.added_cell(commit_column).empty()) continue;
      const auto [entry, is_new] = positions.try_emplace(run.version, parts.size());
      if (is_new) parts.push_back({{run.version}, file.path});
      parts[entry->second].version.runs.push_back(&run);
      parts[entry->second].keys.emplace(run.instance, run.config, run.repetition);
    }
    for (Snapshot& part : parts) add_to_snapshots(std::move(part), snapshots);
  }
  std::multiset<std::string> labels;
  for (const Snapshot& snapshot : snapshots) labels.insert(snapshot.version.label);
  std::vector<Version> versions;
  for (Snapshot& snapshot : snapshots) {
    std::string& label = versions.emplace_back(std::move(snapshot.version)).label;
    if (label.empty() || labels.count(label) > 1) label = snapshot.file;
  }
  order_by_start(versions);
  return versions;
}

/// 0 where someone has added the column `commit` alone.
std::uint64_t commit_number(const Version& version) {
  const std::string_view cell = version.runs.front()->added_cell(commit_number_column);
  std::uint64_t number = 0;
  std::from_chars(cell.data(), cell.data() + cell.size(), number);
  return number;
}

std::vector<Version> commits_of(const std::vector<ResultFile>& files) {
  std::vector<Version> commits;
  std::map<std::string_view, std::size_t> positions;
  for (const ResultFile& file : files) {
    for (const Record& run : file.records) {
      const std::string_view commit = run.added_cell(commit_column);
      if (commit.empty()) continue;
      const auto [entry, is_new] = positions.try_emplace(commit, commits.size());
      if (is_new) commits.push_back({short_hash(commit), std::string(commit)});
      commits[entry->second].runs.push_back(&run);
    }
  }
  order_by_start(commits);
  std::ranges::stable_sort(commits, {}, commit_number);
  return commits;
}

}  // namespace

std::vector<Version> versions_of(const std::vector<ResultFile>& files) {
  std::vector<Version> versions = versions_without_commit(files);
  std::ranges::move(commits_of(files), std::back_inserter(versions));
  return versions;
}

std::string short_hash(std::string_view commit) {
  const bool is_hash = commit.find_first_not_of("0123456789abcdef") == std::string_view::npos;
  return std::string(is_hash ? commit.substr(0, 7) : commit);
}

}  // namespace ltlrace::results
