#include "benchmarks/tune/trials.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "results/file/reader.h"
#include "results/file/setup.h"
#include "support/error.h"

namespace ltlrace::benchmarks {
namespace {

class RunList final : public RunSource {
 public:
  void add(Run run) { runs_.push_back(std::move(run)); }

  std::optional<Run> take() override {
    return taken_ < runs_.size() ? std::optional(runs_[taken_++]) : std::nullopt;
  }
  void finish(const Run&, const results::Record&) override {}
  std::optional<Run> find(const results::Record&) const override { return std::nullopt; }
  std::optional<std::size_t> planned() const override { return std::nullopt; }
  std::string plan() const override { return {}; }

 private:
  std::vector<Run> runs_;
  std::size_t taken_ = 0;
};

}  // namespace

Trials::Trials(const std::string& path, results::IfExists if_exists, std::vector<int> cores,
               const Observer& observer)
    : writer_(path, if_exists), cores_(std::move(cores)), observer_(observer) {
  results::read_records(path, [&](results::Record&& record) {
    std::pair key(record.instance, record.config);
    records_.emplace(std::move(key), std::move(record));
  });
}

const results::Record* Trials::recall(const Run& run, const BenchContext& context,
                                      const portfolio::Stop& stop) const {
  const results::Record now = context.blank_record(run);
  const auto [first, last] = records_.equal_range({now.instance, now.config});
  for (auto entry = first; entry != last; ++entry) {
    const results::Record& kept = entry->second;
    // The file rounds the limits.
    const auto is_near = [](std::optional<double> a, std::optional<double> b) {
      return a && b && std::abs(*a - *b) < 1e-5;
    };
    if (is_near(kept.timeout_s, now.timeout_s) &&
        is_near(kept.memory_limit_mb, now.memory_limit_mb) && kept.cores == now.cores &&
        kept.cpu == now.cpu && differences(kept, now, results::program_columns).empty() &&
        (!now.expected || kept.expected == now.expected) &&
        kept.digest ==
            results::digest(*context.loader().load(run.instance, {}, stop)) + run.digest_suffix()) {
      return &kept;
    }
  }
  return nullptr;
}

std::vector<const results::Record*> Trials::run(const std::vector<Trial>& trials,
                                                BenchContext& context,
                                                const portfolio::Stop& stop) {
  std::vector<const results::Record*> records(trials.size());
  std::deque<BenchConfig> configs;
  RunList missing;
  for (std::size_t i = 0; i < trials.size() && !stop.requested(); ++i) {
    const Trial& trial = trials[i];
    const Settings own = {.configs = {trial.config}, .timeout = trial.limit};
    const BenchConfig& config =
        configs.emplace_back(context.configs(own.over(trial.instance->group->settings)).at(0));
    const Run run = {.instance = trial.instance->instance, .config = &config, .id = i};
    records[i] = recall(run, context, stop);
    if (records[i] == nullptr) missing.add(run);
  }
  const auto finished = [&](const Run& run, Measurement& measurement) {
    const results::Record& record = measurement.record;
    if (measurement.refused && !run.config->race.is_portfolio()) throw InputError(record.detail);
    writer_.append(record);
    records[run.id] = &records_.emplace(std::pair(record.instance, record.config), record)->second;
    observer_.finished(run, measurement);
  };
  schedule(missing, context, cores_, stop, {observer_.started, finished});
  return records;
}

}  // namespace ltlrace::benchmarks
