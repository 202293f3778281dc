// The runs of a suite: every instance, on every configuration, in every repetition.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include "benchmarks/run/run_source.h"

namespace ltlrace::benchmarks {

inline constexpr std::size_t max_runs = 100'000'000;

/// Part `index` of `count`, from 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;
};

/// Reads `2/8`. Throws InputError.
Shard parse_shard(std::string_view text);

/// The order is by repetition, then instance, then configuration, so that a drift in the machine's
/// speed falls on all configurations alike. A run that two groups share belongs to the first. Runs
/// are numbered rather than stored, and each costs one byte.
class Experiment : public RunSource {
 public:
  /// The suite must outlive it. Throws InputError if there are no runs, or too many.
  Experiment(const Suite& suite, BenchContext& context, Shard shard = {});

  /// A run that may yet have to be skipped waits for the smaller sizes that decide it, and others
  /// go ahead. So what is skipped does not depend on the number of cores.
  std::optional<Run> take() override;
  void finish(const Run& run, const results::Record& record) override;
  std::optional<Run> find(const results::Record& record) const override;
  std::optional<std::size_t> planned() const override { return planned_; }
  std::string plan() const override { return results::format_hash(plan_); }

  /// How many runs of this shard are not finished.
  std::size_t remaining() const { return remaining_; }
  /// The shards, of `count`, that hold such a run.
  std::vector<std::size_t> unfinished_shards(std::size_t count) const;
  /// The most cores that one run holds.
  std::size_t widest_run() const;

 private:
  /// A Duplicate is a run that an earlier group has asked for too.
  enum class State : std::uint8_t {
    Duplicate,
    OtherShard,
    Waiting,
    Taken,
    Done,
    OverLimit,
    Skipped
  };
  enum class Action : std::uint8_t { Start, Wait, Skip };

  /// A family's sizes or a group's files, by the group's configurations.
  struct Series {
    const Group* group;
    const std::vector<BenchConfig>* configs;
    /// Null for files.
    const Family* family = nullptr;
    std::vector<std::size_t> sizes = {};
    /// The first position of each file's name.
    std::map<std::string_view, std::size_t> positions = {};
    /// The number of its first run in the first repetition.
    std::size_t first = 0;

    std::size_t instances() const { return family != nullptr ? sizes.size() : group->files.size(); }
  };

  void add_series(const Group& group, const std::vector<BenchConfig>& configs);
  void number_runs();
  void assign(Shard shard);
  const Series& series_of(std::size_t id) const;
  Run run_at(std::size_t id) const;
  std::optional<std::size_t> id_of(const Instance& instance, std::string_view name,
                                   std::string_view config_name, std::size_t repetition) const;
  Action action_for(std::size_t id) const;

  std::vector<std::vector<BenchConfig>> configs_;
  std::vector<Series> series_;
  std::size_t per_repetition_ = 0;
  std::vector<State> states_;
  std::size_t planned_ = 0;
  std::uint64_t plan_ = 0;
  std::size_t remaining_ = 0;
  /// No run before it is waiting.
  std::size_t cursor_ = 0;
};

}  // namespace ltlrace::benchmarks
