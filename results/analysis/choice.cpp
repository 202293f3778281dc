#include "results/analysis/choice.h"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_set>

#include "results/analysis/programs.h"
#include "results/file/error.h"
#include "results/file/setup.h"
#include "support/decode.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

bool matches_any(const std::vector<std::string>& patterns, const std::string& name) {
  return std::ranges::any_of(patterns, [&](const std::string& pattern) {
    return pattern == name || fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
  });
}

template <typename Predicate>
void drop_runs(std::vector<ResultFile>& files, Predicate is_unwanted) {
  for (ResultFile& file : files) std::erase_if(file.records, is_unwanted);
}

// As in a shard and in the merged file.
void drop_repeated_rows(std::vector<ResultFile>& files) {
  std::unordered_set<std::string> seen;
  drop_runs(files, [&](const Record& run) {
    std::string key = fmt::format("{} {} {} {} {} {}", run.repetition, name(run.status),
                                  run.wall_s.value_or(-1), run.timeout_s.value_or(-1),
                                  run.memory_limit_mb.value_or(-1), run.cores.value_or(0));
    for (const std::string* cell :
         {&run.instance, &run.config, &run.digest, &run.version, &run.solver_version, &run.setup,
          &run.cpu, &run.host, &run.started})
      key += '\0' + *cell;
    return !seen.insert(key.append(1, '\0').append(run.added_cell(commit_column))).second;
  });
}

// The option follows a `:` or a `,` in a name, and a space in an outside solver's `setup`.
std::string without_seed(std::string text) {
  for (std::size_t at = text.find("seed=", 1); at != std::string::npos;
       at = text.find("seed=", at)) {
    const std::size_t end = std::min(text.find_first_of(",+:; ", at), text.size());
    if (std::string_view(":, ").find(text[at - 1]) == std::string_view::npos) {
      at = end;
    } else if (text[end] == ',') {
      text.erase(at, end + 1 - at);
    } else {
      text.erase(at - 1, end + 1 - at);
    }
  }
  return text;
}

struct Contestant {
  std::string name;
  std::set<std::string> winners = {};
  bool is_ours = false;

  bool is_race() const {
    if (!winners.empty()) return winners != std::set{name};
    return name == "portfolio" || name.starts_with("portfolio:") ||
           name.find('+') != std::string::npos;
  }
  bool has_member(const std::string& other) const {
    return winners.contains(other) ||
           ('+' + name + '+').find('+' + other + '+') != std::string::npos;
  }
};

// A race repeats its members' work, so ranked beside them it would hide what each can do alone.
// Beside an outside solver, though, it is the one to beat.
std::vector<std::string> races_of_ranked_members(const std::map<std::string, Contestant>& all) {
  std::vector<const Contestant*> singles;
  for (const auto& [config, one] : all) {
    if (!one.is_race()) singles.push_back(&one);
  }
  std::vector<std::string> races;
  for (const auto& entry : all) {
    const Contestant& race = entry.second;
    const auto is_member = [&](const Contestant* one) { return race.has_member(one->name); };
    const auto is_no_rival = [&](const Contestant* one) { return one->is_ours || is_member(one); };
    if (singles.size() > 1 && race.is_race() && std::ranges::any_of(singles, is_member) &&
        std::ranges::all_of(singles, is_no_rival))
      races.push_back(entry.first);
  }
  return races;
}

}  // namespace

bool passes_filter(const std::vector<std::string>& patterns, const std::string& instance,
                   const std::string& family) {
  return matches_any(patterns, instance) ||
         matches_any(patterns, instance.substr(instance.rfind('/') + 1)) ||
         (!family.empty() && (matches_any(patterns, family) ||
                              matches_any(patterns, family.substr(0, family.find(':')))));
}

void filter_instances(std::vector<ResultFile>& files, const std::vector<std::string>& patterns) {
  if (patterns.empty()) return;
  std::set<std::string> unused(patterns.begin(), patterns.end());
  drop_runs(files, [&](const Record& run) {
    bool wanted = false;
    for (const std::string& pattern : patterns) {
      if (!passes_filter({pattern}, run.instance, run.family)) continue;
      wanted = true;
      unused.erase(pattern);
    }
    return !wanted;
  });
  if (!unused.empty()) throw Error("no instance matches --filter " + quote(*unused.begin()));
}

void pool_seeds(std::vector<ResultFile>& files) {
  // For each pooled name, its repetition for each configuration and repetition of the files.
  std::map<std::string, std::map<std::pair<std::string, std::uint64_t>, std::uint64_t>> numbers;
  std::set<std::string> seeded;
  for (const ResultFile& file : files) {
    for (const Record& run : file.records) {
      if (without_seed(run.config) != run.config) seeded.insert(without_seed(run.config));
    }
  }
  for (ResultFile& file : files) {
    for (Record& run : file.records) {
      const std::string pooled = without_seed(run.config);
      if (!seeded.contains(pooled)) continue;
      auto& known = numbers[pooled];
      run.repetition =
          known.try_emplace({run.config, run.repetition}, known.size() + 1).first->second;
      for (std::string* cell : {&run.config, &run.winner, &run.setup, &run.solver_version})
        *cell = without_seed(*cell);
      // A configuration without options has no `setup`.
      if (run.setup == pooled && pooled.find(':') == std::string::npos) run.setup.clear();
    }
  }
}

ChosenRuns::ChosenRuns(std::vector<ResultFile> files, const Choice& choice)
    : files_(std::move(files)) {
  if (std::ranges::all_of(files_, [](const ResultFile& file) { return file.records.empty(); }))
    throw Error("the result files hold no runs");
  drop_repeated_rows(files_);
  if (choice.pools_seeds) pool_seeds(files_);
  label_programs();
  rename(choice.names);
  filter_instances(files_, choice.filters);
  keep_configs(choice.configs);
  versions_ = versions_of(files_);
  if (versions_.empty()) throw Error("no run matches both --filter and --config");
}

void ChosenRuns::label_programs() {
  std::map<const Record*, std::string> labels;
  for (const Version& version : versions_of(files_)) {
    for (const Program& program : programs_of(version.runs)) {
      origins_[program.label] = {program.first->config, program.label};
      if (program.label == program.first->config) continue;
      for (const auto& [instance, sample] : program.samples) {
        for (const Record* run : sample.runs()) labels[run] = program.label;
      }
    }
  }
  for (ResultFile& file : files_) {
    for (Record& run : file.records) {
      if (const auto label = labels.find(&run); label != labels.end()) run.config = label->second;
    }
  }
  for (const auto& [label, origin] : origins_) all_configs_.push_back(label);
  std::ranges::sort(all_configs_, naturally_before);
}

std::vector<std::string> ChosenRuns::named_by(const std::string& text) const {
  const std::string sorted = with_sorted_options(text);
  std::vector<std::string> found;
  for (const std::string& config : all_configs_) {
    const Origin& origin = origins_.at(config);
    if (with_sorted_options(origin.label) == sorted) return {config};
    if (with_sorted_options(origin.name) == sorted) found.push_back(config);
  }
  return found.empty() && origins_.contains(text) ? std::vector{text} : found;
}

void ChosenRuns::fail_to_find(const std::string& text) const {
  std::vector<std::string> labels;
  labels.reserve(all_configs_.size());
  for (const std::string& config : all_configs_) labels.push_back(origins_.at(config).label);
  throw Error(fmt::format("the result files have no configuration {}, only {}{}", quote(text),
                          one_line(short_list(labels, 10)), suggestion(text, labels)));
}

void ChosenRuns::rename(const std::vector<std::string>& names) {
  std::map<std::string, std::string> shown;
  for (const std::string& config : all_configs_) shown[config] = config;
  for (const std::string& entry : names) {
    if (entry.find('=') == std::string::npos)
      throw Error(fmt::format("--name takes CONFIG=TEXT, not {}", quote(entry)));
    // Both sides may hold a `=`, so the longest name of a configuration counts.
    std::size_t equals = entry.rfind('=');
    while (named_by(entry.substr(0, equals)).empty()) {
      if (equals == entry.find('=')) fail_to_find(entry.substr(0, entry.rfind('=')));
      equals = entry.rfind('=', equals - 1);
    }
    const std::string text = to_utf8(entry.substr(equals + 1));
    if (trim(text).empty()) throw Error(fmt::format("--name {} gives no text", quote(entry)));
    const std::vector<std::string> configs = named_by(entry.substr(0, equals));
    for (const std::string& config : configs)
      shown[config] =
          configs.size() == 1 ? text : text + config.substr(name_in_files(config).size());
  }
  std::map<std::string, Origin> origins;
  for (std::string& config : all_configs_) {
    if (!origins.emplace(shown[config], origins_.at(config)).second)
      throw Error("--name would show two configurations as " + quote(shown[config]));
    config = shown[config];
  }
  origins_ = std::move(origins);
  for (ResultFile& file : files_) {
    for (Record& run : file.records) run.config = shown.at(run.config);
  }
}

void ChosenRuns::keep_configs(const std::vector<std::string>& patterns) {
  if (patterns.empty()) configs_ = all_configs_;
  for (const std::string& pattern : patterns) {
    std::vector<std::string> found = named_by(pattern);
    // As in `bench`, the plain name of a sweep stands for all its configurations.
    const auto matches = [&](const std::string& config) {
      return matches_any({pattern, pattern + ":*"}, origins_.at(config).label);
    };
    if (found.empty()) std::ranges::copy_if(all_configs_, std::back_inserter(found), matches);
    if (found.empty()) fail_to_find(pattern);
    for (const std::string& config : found) {
      if (std::ranges::count(configs_, config) == 0) configs_.push_back(config);
    }
  }
  const std::set<std::string> kept(configs_.begin(), configs_.end());
  drop_runs(files_, [&](const Record& run) { return !kept.contains(run.config); });
}

std::string ChosenRuns::find_config(const std::string& text) const {
  const std::vector<std::string> found = named_by(text);
  if (found.empty()) fail_to_find(text);
  if (found.size() > 1) {
    throw Error(fmt::format("{} is not one configuration here; give one of {}", quote(text),
                            one_line(short_list(found, 10))));
  }
  if (std::ranges::count(configs_, found[0]) == 0)
    throw Error(quote(text) + " is not among the configurations of --config");
  return found[0];
}

std::vector<const Record*> ChosenRuns::latest() const {
  std::map<std::pair<std::string_view, std::string_view>, const Version*> last;
  for (const Version& version : versions_) {
    for (const Record* run : version.runs) last[{run->instance, run->config}] = &version;
  }
  std::vector<const Record*> runs;
  for (const Version& version : versions_) {
    std::ranges::copy_if(version.runs, std::back_inserter(runs), [&](const Record* run) {
      return last.at({run->instance, run->config}) == &version;
    });
  }
  return runs;
}

Cases ChosenRuns::cases(const std::vector<const Record*>& runs) const {
  std::map<std::string, Contestant> contestants;
  for (const Record* run : runs) {
    Contestant& one = contestants[run->config];
    one.name = name_in_files(run->config);
    if (!run->winner.empty()) one.winners.insert(run->winner);
    const std::string& spelling = run->setup.empty() ? one.name : run->setup;
    one.is_ours |= run->effort || spelling.find('/') < spelling.find_first_of("= ");
  }
  return {runs, configs_, races_of_ranked_members(contestants)};
}

}  // namespace ltlrace::results
