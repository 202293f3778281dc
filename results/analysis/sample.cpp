#include "results/analysis/sample.h"

#include <algorithm>
#include <limits>

#include "results/analysis/statistics.h"

namespace ltlrace::results {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

std::optional<double> time_of(const Record& run, bool timeouts_are_infinite) {
  const double wall = run.wall_s.value_or(0);
  if (is_right(run)) return wall;
  if (run.status != Status::Timeout) return std::nullopt;
  return timeouts_are_infinite ? infinity : run.timeout_s.value_or(wall);
}

}  // namespace

std::size_t Sample::count(Status status) const {
  const auto has_status = [&](const Record* run) { return run->status == status; };
  return static_cast<std::size_t>(std::count_if(runs_.begin(), runs_.end(), has_status));
}

std::size_t Sample::solved_runs() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(runs_, [](const Record* run) { return is_right(*run); }));
}

const Record* Sample::with_verdict() const { return find(is_right); }

std::set<std::string> Sample::values(std::string Record::*column) const {
  std::set<std::string> values;
  for (const Record* run : runs_) values.insert(run->*column);
  values.erase("");
  return values;
}

std::vector<double> Sample::times_at_least() const { return times(false); }
std::vector<double> Sample::times_at_most() const { return times(true); }

std::optional<MedianTime> Sample::median_time() const {
  const std::vector<double> least = times_at_least();
  if (least.empty()) return std::nullopt;
  return MedianTime{median(least), median(least) < median(times_at_most())};
}

std::optional<double> Sample::median_probes_at_least() const { return median_probes(false); }
std::optional<double> Sample::median_probes_at_most() const { return median_probes(true); }

std::vector<std::uint64_t> Sample::efforts() const {
  std::vector<std::uint64_t> efforts;
  for (const Record* run : runs_) {
    if (is_right(*run) && run->effort) efforts.push_back(*run->effort);
  }
  std::sort(efforts.begin(), efforts.end());
  return efforts;
}

std::vector<double> Sample::peaks() const {
  std::vector<double> peaks;
  for (const Record* run : runs_) {
    if (is_right(*run) && run->peak_mb) peaks.push_back(*run->peak_mb);
  }
  std::sort(peaks.begin(), peaks.end());
  return peaks;
}

bool Sample::mostly_solved() const {
  return find(is_wrong) == nullptr && 2 * solved_runs() > scored_runs().size();
}

double Sample::par2() const {
  const std::vector<const Record*> scored = scored_runs();
  const double penalty = 2 * longest_limit();
  double total = 0;
  for (const Record* run : scored) total += is_right(*run) ? run->wall_s.value_or(0) : penalty;
  return total / static_cast<double>(scored.size());
}

std::optional<double> Sample::median_cost(
    const std::function<std::optional<double>(const Record&)>& cost_of) const {
  std::vector<double> costs;
  for (const Record* run : scored_runs()) {
    if (const auto cost = is_right(*run) ? cost_of(*run) : infinity) costs.push_back(*cost);
  }
  const double middle = costs.empty() ? infinity : median(costs);
  return middle < infinity ? std::optional(middle) : std::nullopt;
}

double Sample::longest_limit() const {
  double limit = 0;
  for (const Record* run : runs_) {
    limit = std::max(limit, run->timeout_s.value_or(run->wall_s.value_or(0)));
  }
  return limit;
}

std::vector<const Record*> Sample::scored_runs() const {
  const double limit = longest_limit();
  std::vector<const Record*> scored = runs_;
  std::erase_if(scored, [&](const Record* run) {
    return !solved(run->status) && !is_wrong(*run) && run->timeout_s.value_or(limit) < limit;
  });
  return scored;
}

std::vector<double> Sample::times(bool timeouts_are_infinite) const {
  std::vector<double> times;
  for (const Record* run : runs_) {
    if (const auto time = time_of(*run, timeouts_are_infinite)) times.push_back(*time);
  }
  return times;
}

std::optional<double> Sample::median_probes(bool timeouts_are_infinite) const {
  std::vector<double> probes;
  for (const Record* run : runs_) {
    const auto time = time_of(*run, timeouts_are_infinite);
    if (!time) continue;
    const double probe_us = run->probe_us.value_or(0);
    if (probe_us == 0) return std::nullopt;
    probes.push_back(*time * 1e6 / probe_us);
  }
  return probes.empty() ? std::nullopt : std::optional(median(probes));
}

}  // namespace ltlrace::results
