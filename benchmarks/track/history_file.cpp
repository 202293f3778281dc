#include "benchmarks/track/history_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "benchmarks/run/logs.h"
#include "benchmarks/run/run.h"
#include "support/text.h"

namespace ltlrace::benchmarks {

HistoryFile::HistoryFile(const std::string& path, results::IfExists if_exists,
                         const std::vector<Commit>& commits, const Suite& suite)
    : writer_(path, if_exists,
              {std::string(results::commit_column), std::string(results::commit_number_column),
               std::string(results::turns_with_column)}),
      commits_(commits) {
  std::map<std::string_view, std::size_t> places;
  for (const Commit& commit : commits) {
    places.emplace(commit.hash, versions_.size());
    versions_.push_back({results::short_hash(commit.hash), commit.hash});
  }
  for (const Group& group : suite.groups) plan(group, suite);
  results::read_records(path, [&](results::Record&& record) {
    ++rows_;
    const auto place = places.find(record.added_cell(results::commit_column));
    if (place == places.end()) return;
    compare_setup(record);
    keep(place->second, std::move(record));
  });
}

void HistoryFile::plan(const Group& group, const Suite& suite) {
  for (const Instance& instance : instances_of(group)) {
    for (const portfolio::RaceConfig& race : races_of(group.settings, suite.defined)) {
      const auto [entry, is_new] =
          positions_.try_emplace({instance.name(), race.name}, cases_.size());
      if (is_new) cases_.push_back({instance.name(), race.name});
      if (const std::string setup = race.setup(); setup.find("{checkout}") != std::string::npos)
        setups_.try_emplace(race.name, replace_path(setup, any_checkout, "{checkout}"));
      repeats_.resize(cases_.size());
      repeats_[entry->second] =
          std::max(repeats_[entry->second], group.settings.repeat.value_or(1));
    }
  }
}

void HistoryFile::compare_setup(const results::Record& record) {
  const auto now = setups_.find(record.config);
  if (now == setups_.end() || !changed_setup_.empty()) return;
  const std::string before = record.setup.substr(0, record.setup.find(" build="));
  if (before == now->second) return;
  changed_setup_ = one_line(
      fmt::format("the setup of {} was '{}', and is now '{}'", record.config, before, now->second));
}

void HistoryFile::keep(std::size_t commit, results::Record record) {
  const auto position = positions_.find({record.instance, record.config});
  if (position == positions_.end()) return;
  const results::Record& kept = records_.emplace_back(std::move(record));
  versions_[commit].runs.push_back(&kept);
  cases_[position->second].samples[commit].add(kept);
}

void HistoryFile::append(std::size_t commit, results::Record record, const std::string& partner) {
  record.added.emplace_back(results::commit_column, commits_[commit].hash);
  record.added.emplace_back(results::commit_number_column, std::to_string(commits_[commit].number));
  if (!partner.empty()) record.added.emplace_back(results::turns_with_column, partner);
  writer_.append(record);
  ++rows_;
  keep(commit, std::move(record));
}

bool HistoryFile::is_complete(std::size_t commit) const {
  for (std::size_t i = 0; i < cases_.size(); ++i) {
    const auto sample = cases_[i].samples.find(commit);
    if (sample == cases_[i].samples.end()) return false;
    for (std::size_t repetition = 1; repetition <= repeats_[i]; ++repetition) {
      const auto is_it = [&](const results::Record& run) { return run.repetition == repetition; };
      if (sample->second.find(is_it) == nullptr) return false;
    }
  }
  return true;
}

const results::CaseSeries& HistoryFile::case_of(const results::Step& step) const {
  return cases_[positions_.at({step.instance, step.config})];
}

std::vector<results::Step> HistoryFile::steps(const results::CompareOptions& options) const {
  return find_steps(versions_, cases_, options);
}

std::vector<results::Step> HistoryFile::steps(const results::CaseSeries& series,
                                              const results::CompareOptions& options) const {
  return find_steps(versions_, {&series, 1}, options);
}

}  // namespace ltlrace::benchmarks
