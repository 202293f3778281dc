#include "results/analysis/time_change.h"

#include <fmt/format.h>

#include <algorithm>

#include "results/analysis/statistics.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

/// Three runs against three can show that two versions are alike.
constexpr double alike_level = 0.05 + 1e-9;
/// These take at least 7 and 10 pairs.
constexpr double paired_alike_level = 0.01;
constexpr double change_level = 0.001;

/// The time that is `share` of the way to what counts as much longer.
double allowance(double seconds, double share, const CompareOptions& options) {
  return seconds + share * std::max(seconds * options.time_threshold / 100, options.floor_s);
}

/// A timeout counts as its limit.
std::optional<double> time_taken(const Record& run) {
  if (run.status == Status::Timeout) return run.timeout_s;
  return solved(run.status) ? run.wall_s : std::nullopt;
}

/// The evidence that the second time of each pair is the longer. A change right at the threshold
/// could never be told from it. So the median decides, once a test has ruled out what lies half a
/// threshold to the other side.
class PairedRise {
 public:
  explicit PairedRise(const CompareOptions& options) : options_(options) {}

  void add(double before, double after) {
    ++pairs_;
    past_half_ += after > allowance(before, 0.5, options_) ? 1 : 0;
    past_whole_ += after > allowance(before, 1, options_) ? 1 : 0;
    within_ += after <= allowance(before, 1.5, options_) ? 1 : 0;
  }

  bool is_shown() const {
    return 2 * past_whole_ > pairs_ && sign_test(past_half_, pairs_) <= change_level;
  }
  bool is_ruled_out() const {
    return 2 * past_whole_ < pairs_ && sign_test(within_, pairs_) <= paired_alike_level;
  }

 private:
  const CompareOptions& options_;
  std::size_t pairs_ = 0;
  std::size_t past_half_ = 0;
  std::size_t past_whole_ = 0;
  std::size_t within_ = 0;
};

bool is_rise_ruled_out(const Sample& before, const Sample& after, const CompareOptions& options) {
  std::vector<double> allowed = before.times_at_least();
  for (double& seconds : allowed) seconds = allowance(seconds, 1, options);
  return rank_test(after.times_at_most(), allowed) <= alike_level;
}

/// A load that ends just as a slowdown begins hides it in the wall time, but not in the CPU time.
bool cpu_times_differ(const Sample& before, const Sample& after, const CompareOptions& options) {
  const auto cpu_of = [](const Record& run) { return run.cpu_s; };
  const auto was = before.median_cost(cpu_of);
  const auto is = after.median_cost(cpu_of);
  return was && is && (is_much_longer(*was, *is, options) || is_much_longer(*is, *was, options));
}

}  // namespace

bool is_much_longer(double before, double after, const CompareOptions& options) {
  return after > allowance(before, 1, options);
}

Assessment judge_paired_times(const std::vector<RunPair>& pairs, const CompareOptions& options) {
  PairedRise rise(options);
  PairedRise fall(options);
  std::vector<double> ratios;
  for (const auto& [earlier, later] : pairs) {
    const auto before = time_taken(*earlier);
    const auto after = time_taken(*later);
    if (!(before > 0) || !(after > 0) || (!solved(earlier->status) && !solved(later->status)))
      continue;
    rise.add(*before, *after);
    fall.add(*after, *before);
    ratios.push_back(*after / *before);
  }
  if (ratios.empty()) return {Change::CannotTell, "no pair of runs has both times"};
  const std::string change = fmt::format("time {} in {}", percent_change(1, median(ratios)),
                                         counted(ratios.size(), "pair"));
  if (rise.is_shown()) return {Change::Slower, change};
  if (fall.is_shown()) return {Change::Faster, change};
  if (rise.is_ruled_out() && fall.is_ruled_out()) return {Change::Same, change};
  return {Change::CannotTell, change + ", within the noise"};
}

Assessment judge_unpaired_times(const Sample& before, const Sample& after,
                                const CompareOptions& options) {
  const double was = before.median_time()->seconds;
  const double is = after.median_time()->seconds;
  const std::string change = "time " + percent_change(was, is);
  if (std::max(was, is) <= options.floor_s) return {Change::Same, change};
  if (is_rise_ruled_out(before, after, options) && is_rise_ruled_out(after, before, options) &&
      !cpu_times_differ(before, after, options)) {
    return {Change::Same, change};
  }
  const auto rose = [&](const Sample& from, const Sample& to) {
    return is_much_slower(from, to, options) && !is_explained_by_machine(from, to, options) &&
           rank_test(from.times_at_most(), to.times_at_least()) <= paired_alike_level;
  };
  if (rose(before, after)) return {Change::Slower, change};
  if (rose(after, before)) return {Change::Faster, change};
  return {Change::CannotTell, change + ", within the noise"};
}

}  // namespace ltlrace::results
