// Which candidates make the best portfolio, by the times that are known so far.
#pragma once

#include <cstddef>
#include <vector>

namespace ltlrace::benchmarks {

/// What a candidate needs on an instance. A run that was cut short gives a lower bound.
struct KnownTime {
  double seconds = 0;
  /// No further run would change it. The seconds are then infinite unless it solves the instance.
  bool is_final = false;
};

/// Candidates and instances are given by their positions.
struct TimeTable {
  /// For each candidate, a time on each instance.
  std::vector<std::vector<KnownTime>> times = {};
  /// The time limit of each instance.
  std::vector<double> limits = {};
  /// How much slower a member is in a race than alone, since it shares the cores.
  double slowdown = 1;
};

using Members = std::vector<std::size_t>;

/// The PAR-2 score on each instance, by the fastest member. Lower bounds count as times.
std::vector<double> costs_of(const Members& members, const TimeTable& table);

/// Up to `count` of the candidates: chosen greedily, and then swapped while that lowers the cost.
Members best_members(const Members& candidates, std::size_t count, const TimeTable& table);

/// Whether the candidate is not worth further runs: it would gain on no instance so far, or a
/// paired t-test shows it to be worse in the place of each member.
bool is_outclassed(std::size_t candidate, const Members& members, const TimeTable& table);

}  // namespace ltlrace::benchmarks
