#include "results/sample.h"

#include <algorithm>
#include <limits>

#include "results/statistics.h"

namespace ltlrace::results {
namespace {

bool is_right(const Record* run) { return solved(run->status) && !is_wrong(*run); }

}  // namespace

std::size_t Sample::count(Status status) const {
  const auto has_status = [&](const Record* run) { return run->status == status; };
  return static_cast<std::size_t>(std::count_if(runs_.begin(), runs_.end(), has_status));
}

std::size_t Sample::solved_runs() const {
  return static_cast<std::size_t>(std::count_if(runs_.begin(), runs_.end(), is_right));
}

const Record* Sample::with_verdict() const {
  return find([](const Record& run) { return is_right(&run); });
}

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

std::vector<std::uint64_t> Sample::efforts() const {
  std::vector<std::uint64_t> efforts;
  for (const Record* run : runs_) {
    if (is_right(run) && run->effort) efforts.push_back(*run->effort);
  }
  std::sort(efforts.begin(), efforts.end());
  return efforts;
}

std::vector<double> Sample::times(bool timeouts_are_infinite) const {
  std::vector<double> times;
  for (const Record* run : runs_) {
    const double wall = run->wall_s.value_or(0);
    if (is_right(run)) times.push_back(wall);
    if (run->status != Status::Timeout) continue;
    times.push_back(timeouts_are_infinite ? std::numeric_limits<double>::infinity()
                                          : run->timeout_s.value_or(wall));
  }
  return times;
}

}  // namespace ltlrace::results
