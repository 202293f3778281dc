#include "benchmarks/run/experiment.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "results/file/file.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

/// How far a run may go ahead of one that waits.
constexpr std::size_t lookahead = 4096;

/// Deals each `count` runs in a row to all the shards, starting from a scrambled one. Plain dealing
/// would give all runs of a configuration to one machine whenever their number divides `count`.
/// Shards of different versions may be merged, so the constants must stay.
std::size_t shard_of(std::size_t ordinal, std::size_t count) {
  std::uint64_t start = (ordinal / count) * 0x9E3779B97F4A7C15;
  start = ((start ^ (start >> 31)) * 0xBF58476D1CE4E5B9) >> 32;
  return (ordinal + start) % count + 1;
}

std::size_t repeat_of(const Group& group) { return group.settings.repeat.value_or(1); }

/// Two suites may each define it. Null stands for files.
bool same_family(const Family* a, const Family* b) {
  return a == b || (a != nullptr && b != nullptr && a->name == b->name);
}

}  // namespace

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  try {
    const Shard shard = {portfolio::parse_count(text.substr(0, slash), "", 1),
                         portfolio::parse_count(text.substr(slash + 1), "", 1)};
    if (slash != std::string_view::npos && shard.index <= shard.count) return shard;
  } catch (const InputError&) {
    // The message below says more.
  }
  throw InputError(fmt::format("--shard: '{}' is not I/N with I from 1 to N, such as 2/8", text));
}

Experiment::Experiment(const Suite& suite, BenchContext& context, Shard shard) {
  if (suite.groups.empty()) {
    throw InputError(
        "there is nothing to run: name a file, a folder or a suite that is not empty, or add "
        "--family FAMILY=SIZES");
  }
  configs_.reserve(suite.groups.size());  // The series point into it.
  for (const Group& group : suite.groups) {
    add_series(group, configs_.emplace_back(context.configs(group.settings)));
  }
  number_runs();
  assign(shard);
}

void Experiment::add_series(const Group& group, const std::vector<BenchConfig>& configs) {
  for (const FamilySizes& sweep : group.families) {
    require_program(*sweep.family);
    auto series = std::ranges::find_if(series_, [&](const Series& known) {
      return known.group == &group && same_family(known.family, sweep.family);
    });
    if (series == series_.end()) series = series_.insert(series, {&group, &configs, sweep.family});
    std::vector<std::size_t> sizes;
    std::ranges::set_union(series->sizes, sweep.sizes, std::back_inserter(sizes));
    series->sizes = std::move(sizes);
  }
  if (group.files.empty()) return;
  Series& series = series_.emplace_back(Series{&group, &configs});
  for (std::size_t i = 0; i < group.files.size(); ++i) {
    series.positions.emplace(group.files[i].name, i);
  }
}

void Experiment::number_runs() {
  std::size_t repetitions = 1;
  for (Series& series : series_) {
    series.first = per_repetition_;
    per_repetition_ += series.instances() * series.configs->size();
    repetitions = std::max(repetitions, repeat_of(*series.group));
  }
  if (repetitions > max_runs / per_repetition_) {
    throw InputError(fmt::format("{} runs, repeated {} times, are past the limit of {} runs",
                                 per_repetition_, repetitions, max_runs));
  }
  states_.resize(per_repetition_ * repetitions, State::Duplicate);
}

void Experiment::assign(Shard shard) {
  for (std::size_t id = 0; id < states_.size(); ++id) {
    const Run run = run_at(id);
    const FormulaFile* file = run.instance.file;
    const std::string_view name = file != nullptr ? std::string_view(file->name) : "";
    const auto owner = id_of(run.instance, name, run.config->race.name, run.repetition);
    if (owner != id) {
      const FormulaFile* original = owner ? run_at(*owner).instance.file : nullptr;
      if (original == nullptr || results::same_file(original->path, file->path)) continue;
      throw InputError(fmt::format("{} and {} would both be recorded as {}: run them apart",
                                   original->path, file->path, name));
    }
    plan_ += results::hash_text(
        fmt::format("{}\n{}\n{}", run.repetition, run.instance.name(), run.config->race.name));
    const bool ours = shard_of(planned_++, shard.count) == shard.index;
    states_[id] = ours ? State::Waiting : State::OtherShard;
    remaining_ += ours ? 1 : 0;
  }
}

const Experiment::Series& Experiment::series_of(std::size_t id) const {
  return *--std::ranges::upper_bound(series_, id % per_repetition_, {}, &Series::first);
}

Run Experiment::run_at(std::size_t id) const {
  const Series& series = series_of(id);
  const std::size_t cell = id % per_repetition_ - series.first;
  const std::size_t position = cell / series.configs->size();
  return {.instance = series.family != nullptr ? Instance{series.family, series.sizes[position]}
                                               : Instance{.file = &series.group->files[position]},
          .config = &(*series.configs)[cell % series.configs->size()],
          .repetition = id / per_repetition_ + 1,
          .id = id};
}

/// Of a family's member if the instance has a family, and otherwise of the file `name`.
std::optional<std::size_t> Experiment::id_of(const Instance& instance, std::string_view name,
                                             std::string_view config_name,
                                             std::size_t repetition) const {
  for (const Series& series : series_) {
    if (!same_family(series.family, instance.family) || repetition > repeat_of(*series.group))
      continue;
    const std::vector<BenchConfig>& configs = *series.configs;
    const auto config = std::ranges::find_if(
        configs, [&](const BenchConfig& known) { return known.race.name == config_name; });
    const auto size = std::ranges::lower_bound(series.sizes, instance.n);
    const auto file = series.positions.find(name);
    const bool has_size = size != series.sizes.end() && *size == instance.n;
    if (config == configs.end() || (!has_size && file == series.positions.end())) continue;
    const std::size_t position =
        has_size ? static_cast<std::size_t>(size - series.sizes.begin()) : file->second;
    return (repetition - 1) * per_repetition_ + series.first + position * configs.size() +
           static_cast<std::size_t>(config - configs.begin());
  }
  return std::nullopt;
}

std::optional<Run> Experiment::find(const results::Record& record) const {
  Instance instance = {.n = record.n.value_or(0)};
  if (!record.family.empty()) {
    const auto series = std::ranges::find_if(series_, [&](const Series& known) {
      return known.family != nullptr && known.family->name == record.family;
    });
    if (series == series_.end()) return std::nullopt;
    instance.family = series->family;
  }
  if (record.repetition == 0) return std::nullopt;
  const auto id = id_of(instance, record.instance, record.config, record.repetition);
  if (!id || states_[*id] != State::Waiting) return std::nullopt;
  return run_at(*id);
}

/// Looks at the sizes just below, on the same configuration and in the same repetition.
Experiment::Action Experiment::action_for(std::size_t id) const {
  const Series& series = series_of(id);
  std::size_t wanted = series.family != nullptr ? series.group->settings.skip_after.value_or(0) : 0;
  const std::size_t step = series.configs->size();
  const std::size_t first = id - id % per_repetition_ + series.first;
  Action action = Action::Skip;
  while (wanted > 0 && id >= first + step) {
    const State below = states_[id -= step];
    if (below == State::Duplicate || below == State::OtherShard) continue;
    if (below == State::Done) break;
    if (below == State::Waiting || below == State::Taken) action = Action::Wait;
    if (below == State::Skipped || --wanted == 0) return action;
  }
  return Action::Start;
}

std::optional<Run> Experiment::take() {
  while (cursor_ < states_.size() && states_[cursor_] != State::Waiting) ++cursor_;
  for (std::size_t id = cursor_; id < std::min(states_.size(), cursor_ + lookahead); ++id) {
    const Action action = states_[id] == State::Waiting ? action_for(id) : Action::Wait;
    if (action == Action::Wait) continue;
    states_[id] = State::Taken;
    Run run = run_at(id);
    if (action == Action::Skip) {
      const std::size_t streak = *series_of(id).group->settings.skip_after;
      run.skip = counted(streak, "smaller size") + " in a row ran out of time or memory";
    }
    return run;
  }
  return std::nullopt;
}

void Experiment::finish(const Run& run, const results::Record& record) {
  using results::Status;
  const Status status = record.status;
  const bool over_limit = status == Status::Timeout || status == Status::Memout;
  states_[run.id] = status == Status::Skipped ? State::Skipped
                    : over_limit              ? State::OverLimit
                                              : State::Done;
  --remaining_;
}

std::vector<std::size_t> Experiment::unfinished_shards(std::size_t count) const {
  std::set<std::size_t> shards;
  std::size_t ordinal = 0;
  for (const State state : states_) {
    if (state == State::Waiting) shards.insert(shard_of(ordinal, count));
    if (state != State::Duplicate) ++ordinal;
  }
  return {shards.begin(), shards.end()};
}

std::size_t Experiment::widest_run() const {
  std::size_t cores = 1;
  for (const std::vector<BenchConfig>& group : configs_) {
    for (const BenchConfig& config : group) cores = std::max(cores, config.cores);
  }
  return cores;
}

}  // namespace ltlrace::benchmarks
