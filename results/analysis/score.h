// The table that closes a benchmark.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "results/file/record.h"
#include "results/file/setup.h"

namespace ltlrace::results {

/// The runs of one configuration. Each repetition counts.
struct Score {
  std::string config;
  std::uint64_t runs = 0;
  std::uint64_t solved = 0;
  /// The other runs, by status.
  std::map<Status, std::uint64_t> unsolved = {};
  double par2_total = 0;
  /// For a race, how many runs each member won.
  std::map<std::string, std::uint64_t> wins = {};

  /// The mean time, with twice the limit for each run that was not solved.
  double par2() const { return par2_total / static_cast<double>(runs); }
  std::uint64_t count(Status status) const;
};

/// Its memory grows with the configurations, not with the runs.
class Scoreboard {
 public:
  void add(const Record& record);

  /// In order of first appearance.
  const std::vector<Score>& scores() const { return scores_; }
  /// How many runs of any configuration ended with this status, other than sat and unsat.
  std::uint64_t count(Status status) const;
  /// Solved, timeouts and PAR-2, best first, then the winners of the races, and a warning where a
  /// row pools runs of different set-ups.
  std::string table() const;

 private:
  std::vector<Score> scores_;
  SetupCheck setups_;
};

}  // namespace ltlrace::results
