// The repetitions of one configuration on one instance.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "results/file/record.h"

namespace ltlrace::results {

/// A median time. Where timeouts decide it, the true time is at least this.
struct MedianTime {
  double seconds = 0;
  bool is_bound = false;
};

/// Refers to records, which must outlive it.
class Sample {
 public:
  void add(const Record& record) { runs_.push_back(&record); }

  const std::vector<const Record*>& runs() const { return runs_; }
  std::size_t size() const { return runs_.size(); }
  std::size_t count(Status status) const;
  /// Those with a verdict that is not known to be wrong.
  std::size_t solved_runs() const;

  /// The first run that has the property, or null.
  template <typename Predicate>
  const Record* find(Predicate has_property) const {
    for (const Record* run : runs_) {
      if (has_property(*run)) return run;
    }
    return nullptr;
  }

  /// The first of the solved runs, or null.
  const Record* with_verdict() const;

  /// The different values in a column, but for the empty one.
  std::set<std::string> values(std::string Record::*column) const;

  /// For each run that was solved or timed out, the least and the most that it can have needed.
  /// A timeout says only that the time is between the limit and infinity.
  std::vector<double> times_at_least() const;
  std::vector<double> times_at_most() const;
  std::optional<MedianTime> median_time() const;

  /// The medians of those times, each divided by its run's probe, which takes out the speed that
  /// the machine had. Nothing if one of the runs has no probe.
  std::optional<double> median_probes_at_least() const;
  std::optional<double> median_probes_at_most() const;

  /// Of the solved runs that have one, in increasing order.
  std::vector<std::uint64_t> efforts() const;
  /// The same for their peak memory, in MB.
  std::vector<double> peaks() const;

  // These three leave out a run that failed under a shorter time limit than another run had.

  /// Whether most runs are solved, and none is wrong.
  bool mostly_solved() const;
  /// The mean of the runs' PAR-2 scores.
  double par2() const;
  /// The median, where a run that is not solved ranks above all others. Nothing if that is one of
  /// those, or the cost is not recorded.
  std::optional<double> median_cost(
      const std::function<std::optional<double>(const Record&)>& cost_of) const;

  double longest_limit() const;
  /// The runs that those three count.
  std::vector<const Record*> scored_runs() const;

 private:
  std::vector<double> times(bool timeouts_are_infinite) const;
  std::optional<double> median_probes(bool timeouts_are_infinite) const;

  std::vector<const Record*> runs_;
};

}  // namespace ltlrace::results
