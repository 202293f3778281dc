// The table that closes a benchmark.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "results/file/record.h"
#include "results/file/setup.h"
#include "results/file/verdicts.h"

namespace ltlrace::results {

/// The runs of one configuration. Each repetition counts.
struct Score {
  std::string config;
  std::uint64_t runs = 0;
  std::uint64_t solved = 0;
  /// The other runs, by status.
  std::map<Status, std::uint64_t> unsolved = {};
  /// Runs with a verdict that another contradicts, where nothing shows which is right.
  std::uint64_t disputed = 0;
  /// Runs of any status in which a member had a fault.
  std::uint64_t faults = 0;
  double par2_total = 0;
  /// For a race, how many runs each member won.
  std::map<std::string, std::uint64_t> wins = {};

  /// The mean time, with twice the limit for each run that was not solved.
  double par2() const { return par2_total / static_cast<double>(runs); }
  std::uint64_t count(Status status) const;
};

/// A later run may show an earlier one to be wrong, so its memory grows with the cases. It does not
/// grow with their repetitions.
class Scoreboard {
 public:
  void add(const Record& record);
  /// A run that gets no score, but whose verdict counts against the others.
  void add_evidence(const Record& record) { verdicts_.add(record); }
  const VerdictCheck& verdicts() const { return verdicts_; }

  /// In order of first appearance.
  std::vector<Score> scores() const;
  /// How many runs of any configuration ended with this status, other than sat and unsat.
  std::uint64_t count(Status status) const;
  /// A sentence for each kind of run that fails a benchmark: wrong, disputed, error and fault.
  std::vector<std::string> alarms() const;
  /// Solved, timeouts and PAR-2, best first, then the winners of the races, and a warning where a
  /// row pools runs of different set-ups.
  std::string table() const;

 private:
  /// The configuration's position, the instance, its digest, the verdict and the winner.
  using Claim = std::tuple<std::size_t, std::string, std::string, Status, std::string>;
  struct Tally {
    std::uint64_t runs = 0;
    /// Their part of PAR-2 if they are right, and if they are not.
    double seconds = 0;
    double penalty = 0;
  };

  /// Without the runs that are in `claims_`.
  std::vector<Score> scores_;
  std::map<Claim, Tally> claims_;
  VerdictCheck verdicts_;
  std::string first_fault_;
  SetupCheck setups_;
};

}  // namespace ltlrace::results
