#include "results/analysis/steps.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "results/analysis/time_change.h"
#include "results/file/verdicts.h"

namespace ltlrace::results {
namespace {

/// Of the versions since the last step, the first ones are pooled, up to about this many runs.
constexpr std::size_t most_pooled_runs = 30;
/// A timeout may be the machine's doing, until it has recurred in this many pairs.
constexpr std::size_t pairs_for_timeouts = 3;

/// Of a later version against the version `against`.
struct Judgement {
  Assessment assessment;
  std::size_t against = 0;
  /// Whether further pairs of runs may settle it.
  bool wants_turns = false;
  std::size_t pairs = 0;
};

Sample runs_with(const Sample& sample, std::string_view partner) {
  Sample own;
  for (const Record* run : sample.runs()) {
    if (run->added_cell(turns_with_column) == partner) own.add(*run);
  }
  return own;
}

bool has_fault(const Record& run) { return fault_of(run).has_value(); }

bool has_errors(const Sample& sample) {
  return sample.count(Status::Error) > 0 || sample.find(has_fault) != nullptr;
}

bool ran_out_of_time(const Sample& sample) {
  return sample.count(Status::Timeout) + sample.count(Status::Skipped) > 0;
}

/// What judge_answers lacks, since it takes the old side to be sound: a fault that stays is no
/// step, and one that goes is.
std::optional<Assessment> judge_answers_over_time(const Sample& before, const Sample& after,
                                                  const CompareOptions& options) {
  const auto is_unsound = [](const Sample& sample) {
    return sample.find(is_wrong) != nullptr ||
           (sample.count(Status::Sat) > 0 && sample.count(Status::Unsat) > 0);
  };
  if (is_unsound(before))
    return is_unsound(after) ? Assessment{} : Assessment{Change::Gained, "is no longer wrong"};
  std::optional<Assessment> found = judge_answers(before, after, options);
  if (found && fails(found->change)) return found;
  // A verdict that has changed may be marked as disputed, and then neither side counts as solved.
  for (const auto& [was, is] :
       {std::pair(Status::Sat, Status::Unsat), {Status::Unsat, Status::Sat}}) {
    if (before.count(was) > 0 && after.count(is) > 0)
      return Assessment{Change::Wrong, fmt::format("was {}, is {}", name(was), name(is))};
  }
  if (const Record* run = after.find(has_fault); run != nullptr && !has_errors(before))
    return Assessment{Change::Lost, fault_of(*run).value_or("")};
  if (found && found->change != Change::Same) return found;
  if (has_errors(before) && !has_errors(after))
    return Assessment{Change::Gained, "no longer ends in an error"};
  return found;
}

/// Effort and memory, which do not depend on the machine's speed. Both samples have solved runs.
Assessment judge_counts(const Sample& before, const Sample& after, const CompareOptions& options) {
  const bool counted_alike = options.any_solver || before.with_verdict()->solver_version ==
                                                       after.with_verdict()->solver_version;
  Assessment effort;
  if (options.use_effort && counted_alike && !before.efforts().empty() &&
      !after.efforts().empty()) {
    effort = judge_effort(before, after, options);
  } else if (!options.use_time) {
    effort = {Change::CannotTell, "no effort to compare"};
  }
  if (!options.memory_threshold) return effort;
  const Assessment memory = judge_memory(before, after, options);
  return memory.change < effort.change ? memory : effort;
}

/// Walks along the versions of one case.
class StepFinder {
 public:
  StepFinder(const std::vector<Version>& versions, const CaseSeries& series,
             const CompareOptions& options)
      : versions_(versions), series_(series), options_(options) {}

  void find(std::vector<Step>& steps) {
    for (const auto& [version, sample] : series_.samples) {
      if (unchanged_.empty() || has_new_formula(sample)) {
        if (!unchanged_.empty())
          steps.push_back(step_at(version, {{Change::CannotTell, "the formula has changed"}}));
        begin_at(version);
        continue;
      }
      const Judgement judgement = judge_next(version);
      if (judgement.assessment.change == Change::Same) {
        accept(version);
      } else if (judgement.assessment.change == Change::CannotTell) {
        steps.push_back(step_at(version, judgement));
      } else {
        doubt_predecessor(judgement, steps);
        steps.push_back(step_at(version, judgement));
        begin_at(version);
      }
    }
  }

 private:
  const Sample& sample_at(std::size_t version) const { return series_.samples.at(version); }

  /// Without the runs that were added later to take turns, perhaps on another machine.
  Sample first_runs(std::size_t version) const {
    const Sample own = runs_with(sample_at(version), "");
    return own.size() > 0 ? own : sample_at(version);
  }

  bool has_new_formula(const Sample& sample) const {
    const std::string& was = sample_at(unchanged_.front()).runs().front()->digest;
    const std::string& is = sample.runs().front()->digest;
    return !was.empty() && !is.empty() && was != is;
  }

  bool are_commits(std::size_t before, std::size_t after) const {
    return !versions_[before].commit.empty() && !versions_[after].commit.empty();
  }

  using Machine = std::tuple<std::string, std::string, std::optional<std::uint64_t>>;

  Machine machine_of(const Sample& sample) const {
    const Record& run = *sample.runs().front();
    return options_.any_host ? Machine("", "", run.cores) : Machine(run.host, run.cpu, run.cores);
  }

  void begin_at(std::size_t version) {
    unchanged_.clear();
    pools_.clear();
    accept(version);
  }

  void accept(std::size_t version) {
    unchanged_.push_back(version);
    const Sample own = first_runs(version);
    Sample& pool = pools_[machine_of(own)];
    if (pool.size() >= most_pooled_runs) return;
    for (const Record* run : own.runs()) pool.add(*run);
  }

  std::vector<RunPair> pairs_of(std::size_t before, std::size_t after) const {
    std::vector<RunPair> pairs;
    if (!are_commits(before, after)) return pairs;
    const Sample later = runs_with(sample_at(after), versions_[before].commit);
    if (later.size() == 0) return pairs;
    const Sample earlier = runs_with(sample_at(before), versions_[after].commit);
    for (const Record* second : later.runs()) {
      const Record* first =
          earlier.find([&](const Record& run) { return run.repetition == second->repetition; });
      if (first != nullptr) pairs.emplace_back(first, second);
    }
    return pairs;
  }

  Judgement judge_turns(std::size_t before, std::size_t after) const {
    const std::vector<RunPair> pairs = pairs_of(before, after);
    Sample earlier;
    Sample later;
    for (const auto& [first, second] : pairs) earlier.add(*first), later.add(*second);
    const auto answers =
        pairs.empty() ? std::nullopt : judge_answers_over_time(earlier, later, options_);
    if (answers && pairs.size() >= pairs_for_timeouts) return {*answers, before};
    const Assessment times = options_.use_time || pairs.size() < pairs_for_timeouts
                                 ? judge_paired_times(pairs, options_)
                                 : Assessment{};
    return {times, before, times.change == Change::CannotTell, pairs.size()};
  }

  /// The oldest of the unchanged versions with which it has taken turns.
  std::optional<std::size_t> partner_of(std::size_t version) const {
    const Sample& sample = sample_at(version);
    if (runs_with(sample, "").size() == sample.size()) return std::nullopt;
    const auto found = std::ranges::find_if(
        unchanged_, [&](std::size_t earlier) { return !pairs_of(earlier, version).empty(); });
    return found != unchanged_.end() ? std::optional(*found) : std::nullopt;
  }

  /// What the machine may have caused is no more than a reason to take turns.
  Judgement confirmed(const Assessment& suspicion, std::size_t version) const {
    const std::size_t start = unchanged_.front();
    if (const auto partner = partner_of(version)) return judge_turns(*partner, version);
    if (suspicion.change == Change::Same || !are_commits(start, version)) return {suspicion, start};
    return {{Change::CannotTell, suspicion.reason + ", not confirmed"}, start, true};
  }

  /// Against the version at which the case last changed.
  Judgement judge_since_step(std::size_t version) const {
    const std::size_t start = unchanged_.front();
    const Sample before = first_runs(start);
    const Sample after = first_runs(version);
    if (const auto answers = judge_answers_over_time(before, after, options_)) {
      const bool certain = answers->change == Change::Wrong ||
                           has_errors(before) != has_errors(after) ||
                           (!ran_out_of_time(before) && !ran_out_of_time(after));
      return certain ? Judgement{*answers, start} : confirmed(*answers, version);
    }
    const Assessment counts = judge_counts(before, after, options_);
    if (fails(counts.change) || !options_.use_time) return {counts, start};
    const auto pool = pools_.find(machine_of(after));
    const Judgement times = confirmed(pool != pools_.end() && pool->second.solved_runs() > 0
                                          ? judge_unpaired_times(pool->second, after, options_)
                                          : Assessment{Change::CannotTell, "another machine"},
                                      version);
    // A gain in the counts is a step, also where no further run can settle the times.
    const bool stays_open = times.assessment.change == Change::CannotTell && !times.wants_turns;
    return times.assessment.change == Change::Same || (stays_open && counts.change != Change::Same)
               ? Judgement{counts, start}
               : times;
  }

  /// A slowdown may also undo a gain that was too small to be a step. The fastest runs hint at
  /// that, since noise only adds to a time.
  Judgement judge_next(std::size_t version) const {
    Judgement since_step = judge_since_step(version);
    const std::size_t last = unchanged_.back();
    if (since_step.assessment.change != Change::Same || unchanged_.size() == 1 ||
        !options_.use_time || !are_commits(last, version)) {
      return since_step;
    }
    const Sample& before = sample_at(last);
    const Sample& after = sample_at(version);
    const bool suspect = before.solved_runs() > 0 && after.solved_runs() > 0 &&
                         machine_of(before) == machine_of(after) &&
                         is_much_longer(std::ranges::min(before.times_at_least()),
                                        std::ranges::min(after.times_at_least()), options_);
    return suspect || !pairs_of(last, version).empty() ? judge_turns(last, version) : since_step;
  }

  /// Before a commit is blamed for its time, the one before it must be cleared by turns too.
  void doubt_predecessor(const Judgement& judgement, std::vector<Step>& steps) {
    const std::size_t last = unchanged_.back();
    const Change change = judgement.assessment.change;
    if ((change != Change::Slower && change != Change::Faster) || last == judgement.against ||
        !are_commits(judgement.against, last) || !pairs_of(judgement.against, last).empty()) {
      return;
    }
    unchanged_.pop_back();
    steps.push_back(
        step_at(last, {{Change::CannotTell, "just before a step"}, judgement.against, true}));
  }

  Step step_at(std::size_t version, const Judgement& judgement) const {
    Step step = {series_.instance,
                 series_.config,
                 version,
                 unchanged_.back(),
                 judgement.assessment.change,
                 judgement.assessment.reason};
    if (judgement.pairs > 0 && judgement.against < unchanged_.back())
      step.reason += fmt::format(", against {}", versions_[judgement.against].label);
    if (judgement.wants_turns) step.take_turns_with = judgement.against;
    step.pairs = judgement.pairs;
    return step;
  }

  const std::vector<Version>& versions_;
  const CaseSeries& series_;
  const CompareOptions& options_;
  /// The version of the last step, and those since that were shown to be like it.
  std::vector<std::size_t> unchanged_;
  std::map<Machine, Sample> pools_;
};

}  // namespace

std::vector<CaseSeries> series_of(const std::vector<Version>& versions) {
  std::vector<CaseSeries> cases;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> positions;
  for (std::size_t version = 0; version < versions.size(); ++version) {
    for (const Record* run : versions[version].runs) {
      const auto [entry, is_new] =
          positions.try_emplace({run->instance, run->config}, cases.size());
      if (is_new) cases.push_back({run->instance, run->config});
      cases[entry->second].samples[version].add(*run);
    }
  }
  return cases;
}

std::vector<Step> find_steps(const std::vector<Version>& versions,
                             std::span<const CaseSeries> cases, const CompareOptions& options) {
  std::vector<Step> steps;
  for (const CaseSeries& series : cases) StepFinder(versions, series, options).find(steps);
  std::ranges::stable_sort(steps, {}, &Step::version);
  return steps;
}

}  // namespace ltlrace::results
