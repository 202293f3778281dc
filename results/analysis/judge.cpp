#include "results/analysis/judge.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "results/analysis/statistics.h"
#include "results/analysis/table.h"
#include "results/file/setup.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

// No drift or stall of the machine explains a run this far beyond the slowest old one.
constexpr double hang_factor = 4;
constexpr double stall_seconds = 1;
// Equal runs differ by a few pages of the allocator and of shared libraries.
constexpr double memory_floor_mb = 2;

std::string joined(const std::set<std::string>& values) {
  std::string text;
  for (const std::string& value : values) text += (text.empty() ? "" : ", ") + value;
  return text.empty() ? "not recorded" : text;
}

std::optional<std::string> difference(const Sample& before, const Sample& after,
                                      std::string Record::*column, std::string_view what) {
  if (before.values(column) == after.values(column)) return std::nullopt;
  return fmt::format("{} (was {}, is {})", what, joined(before.values(column)),
                     joined(after.values(column)));
}

bool formula_changed(const Sample& before, const Sample& after) {
  const auto old_digests = before.values(&Record::digest);
  const auto new_digests = after.values(&Record::digest);
  return !old_digests.empty() && !new_digests.empty() && old_digests != new_digests;
}

std::optional<std::string> why_wrong(const Sample& before, const Sample& after) {
  if (const Record* run = after.find(is_wrong)) {
    return run->detail.empty() ? "contradicts the known verdict" : run->detail;
  }
  if (after.count(Status::Sat) > 0 && after.count(Status::Unsat) > 0) {
    return "sat in some repetitions and unsat in others";
  }
  const Record* was = before.with_verdict();
  const Record* is = after.with_verdict();
  if (was == nullptr || is == nullptr || was->status == is->status) return std::nullopt;
  if (formula_changed(before, after)) return std::nullopt;
  return fmt::format("was {}, is {}", name(was->status), name(is->status));
}

// A way of failing that the old runs never showed.
std::optional<Assessment> judge_new(Status failure, const Sample& before, const Sample& after) {
  const Record* run = after.find([&](const Record& run) { return run.status == failure; });
  if (run == nullptr || before.count(failure) > 0) return std::nullopt;
  if (failure == Status::Memout && run->memory_limit_mb.value_or(INFINITY) <
                                       before.with_verdict()->memory_limit_mb.value_or(INFINITY)) {
    return Assessment{Change::CannotTell, "out of memory, under a lower limit than before"};
  }
  return Assessment{
      Change::Lost,
      fmt::format("{} in {} of {}{}{}", name(run->status), after.count(run->status),
                  counted(after.size(), "run"), run->detail.empty() ? "" : ": ", run->detail)};
}

std::optional<std::string> other_machine(const Sample& before, const Sample& after,
                                         const CompareOptions& options) {
  if (options.any_host) return std::nullopt;
  if (auto host = difference(before, after, &Record::host, "another host")) return host;
  return difference(before, after, &Record::cpu, "another processor");
}

bool is_hang(std::optional<double> limit, const Sample& before) {
  return limit > hang_factor * std::ranges::max(before.times_at_most()) + stall_seconds;
}

// Running out of time shows a loss only if the limit is well above what the instance used to take.
Assessment judge_unsolved(const Sample& before, const Sample& after,
                          const CompareOptions& options) {
  if (2 * before.solved_runs() <= before.size()) {
    return {Change::CannotTell, fmt::format("unsolved, but was solved in only {} of {} runs",
                                            before.solved_runs(), before.size())};
  }
  if (after.count(Status::Timeout) == 0) {
    return {Change::Lost, after.count(Status::Skipped) > 0 ? "skipped" : "no longer solved"};
  }
  const double limit = after.median_time()->seconds;
  const double old_time = median(before.times_at_most());
  const bool comparable =
      !other_machine(before, after, options) && !is_explained_by_machine(before, after, options);
  if (comparable ? limit > old_time * (1 + options.time_threshold / 100) : is_hang(limit, before)) {
    return {Change::Lost, "timeout at " + format_seconds(limit)};
  }
  return {Change::CannotTell, fmt::format("timeout at {}, which leaves no room above the old time",
                                          format_seconds(limit))};
}

// A hang in a few repetitions leaves the median where it was.
std::optional<Assessment> judge_new_timeouts(const Sample& before, const Sample& after) {
  const Record* run = after.find([&](const Record& run) {
    return run.status == Status::Timeout && is_hang(run.timeout_s, before);
  });
  if (run == nullptr) return std::nullopt;
  return Assessment{Change::Lost, fmt::format("timeout in {} of {}", after.count(Status::Timeout),
                                              counted(after.size(), "run"))};
}

// How the first run that is unlike the sample's first differs from it.
std::vector<std::string> mixed(const Sample& sample, std::span<const std::string_view> columns) {
  for (const Record* run : sample.runs()) {
    std::vector<std::string> found = differences(*sample.runs().front(), *run, columns);
    if (!found.empty()) return found;
  }
  return {};
}

}  // namespace

std::optional<Assessment> judge_answers(const Sample& before, const Sample& after,
                                        const CompareOptions& options) {
  if (after.size() == 0) return Assessment{Change::Missing, "not in the new file"};
  if (const auto why = why_wrong(before, after)) return Assessment{Change::Wrong, *why};
  if (auto crash = judge_new(Status::Error, before, after)) return crash;
  if (before.size() == 0) return Assessment{Change::Added, "not in the old file"};
  if (formula_changed(before, after))
    return Assessment{Change::CannotTell, "the formula has changed"};
  if (before.solved_runs() == 0) {
    return after.solved_runs() > 0 ? Assessment{Change::Gained, "was unsolved"}
                                   : Assessment{Change::Same, "unsolved in both"};
  }
  for (const Status failure : {Status::Unknown, Status::Memout}) {
    if (auto assessment = judge_new(failure, before, after)) return assessment;
  }
  if (after.solved_runs() == 0) return judge_unsolved(before, after, options);
  return judge_new_timeouts(before, after);
}

std::optional<Assessment> judge_mixture(const Sample& before, const Sample& after) {
  for (const auto& [side, sample] : {std::pair{"old", &before}, {"new", &after}}) {
    std::vector<std::string> found = mixed(*sample, program_columns);
    if (sample->values(&Record::digest).size() > 1) found.emplace_back("their formulas");
    if (found.empty()) continue;
    return Assessment{Change::CannotTell, fmt::format("the {} runs differ in {}", side, found[0])};
  }
  return std::nullopt;
}

std::vector<std::string> setup_notes(const Sample& before, const Sample& after) {
  std::vector<std::string> notes;
  for (const auto& [side, sample] : {std::pair{"old", &before}, {"new", &after}}) {
    for (const std::string& found : mixed(*sample, condition_columns)) {
      notes.push_back(fmt::format("the {} runs differ in {}", side, found));
    }
  }
  if (before.size() == 0 || after.size() == 0) return notes;
  // `version` is expected to differ, and a signal says so itself if it cannot span machines.
  constexpr std::array<std::string_view, 4> noted = {"solver_version", "setup", "timeout_s",
                                                     "memory_limit_mb"};
  for (const std::string& found : differences(*before.runs()[0], *after.runs()[0], noted)) {
    notes.push_back("old and new differ in " + found);
  }
  return notes;
}

std::optional<std::string> why_times_incomparable(const Sample& before, const Sample& after,
                                                  const CompareOptions& options) {
  if (auto machine = other_machine(before, after, options)) return machine;
  if (before.with_verdict()->cores != after.with_verdict()->cores) return "another number of cores";
  return std::nullopt;
}

// Effort repeats exactly. Should it not, only a gap between all old and all new values counts.
Assessment judge_effort(const Sample& before, const Sample& after, const CompareOptions& options) {
  const auto rose = [&](const Sample& from, const Sample& to) {
    const auto low = static_cast<long double>(from.efforts().back());
    const auto high = static_cast<long double>(to.efforts().front());
    return high > low && (high - low) * 100 >= low * options.effort_threshold;
  };
  const std::string change =
      "effort " + percent_change(double(before.efforts().front()), double(after.efforts().front()));
  if (rose(before, after)) return {Change::MoreEffort, change};
  return rose(after, before) ? Assessment{Change::LessEffort, change} : Assessment{};
}

// A peak varies little, but does in a race. So it counts only if all new ones lie beyond all old.
Assessment judge_memory(const Sample& before, const Sample& after, const CompareOptions& options) {
  const std::vector<double> old_peaks = before.peaks();
  const std::vector<double> new_peaks = after.peaks();
  if (old_peaks.empty() || new_peaks.empty()) return {Change::CannotTell, "no memory is recorded"};
  const auto rose = [&](const std::vector<double>& from, const std::vector<double>& to) {
    return median(to) > median(from) * (1 + options.memory_threshold.value_or(0) / 100) &&
           median(to) - median(from) > memory_floor_mb;
  };
  const std::string change = "memory " + percent_change(median(old_peaks), median(new_peaks));
  const bool same_cores = before.with_verdict()->cores == after.with_verdict()->cores;
  if (rose(old_peaks, new_peaks)) {
    if (!same_cores) return {Change::CannotTell, change + ", on another number of cores"};
    if (new_peaks.front() > old_peaks.back()) return {Change::MoreMemory, change};
    return {Change::CannotTell, change + ", but the repetitions overlap"};
  }
  const bool fell = rose(new_peaks, old_peaks) && new_peaks.back() < old_peaks.front();
  return fell && same_cores ? Assessment{Change::LessMemory, change} : Assessment{};
}

bool is_much_slower(const Sample& before, const Sample& after, const CompareOptions& options) {
  const double from = median(before.times_at_most());
  const double to = median(after.times_at_least());
  return to > from * (1 + options.time_threshold / 100) && to - from > options.floor_s;
}

bool is_explained_by_machine(const Sample& before, const Sample& after,
                             const CompareOptions& options) {
  const auto from = before.median_probes_at_most();
  const auto to = after.median_probes_at_least();
  return from && to && *to <= *from * (1 + options.time_threshold / 100);
}

std::string percent_change(double before, double after) {
  if (before == after) return "0%";
  return before == 0 ? "up from 0" : fmt::format("{:+.1f}%", (after / before - 1) * 100);
}

}  // namespace ltlrace::results
