// Which runs cannot be trusted: those with a wrong or disputed verdict, and those with a fault.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "results/file/reader.h"

namespace ltlrace::results {

/// What `detail` says of a member that had an internal fault or crashed, whatever the race's
/// status.
std::optional<std::string> fault_of(const Record& record);

/// Sets the verdicts on each formula against each other. A checked witness or certificate shows
/// that the opposite verdict is wrong. Without one, or with one on each side, both are disputed.
class VerdictCheck {
 public:
  void add(const Record& record);
  bool found_contradiction() const { return found_contradiction_; }

  /// Gives a run that was refuted the status Wrong, and a disputed one a remark in `detail`. Takes
  /// that remark off a run that is no longer disputed.
  void judge(Record& record) const;
  /// Why the run is wrong or disputed, if it is.
  std::optional<std::string> objection(Record record) const;

 private:
  /// The runs with one verdict.
  struct Side {
    /// The first of them, or the first that was checked. Empty if there are none.
    std::string config;
    bool checked = false;
  };

  /// By instance and digest: sat, then unsat.
  std::unordered_map<std::string, std::array<Side, 2>> formulas_;
  bool found_contradiction_ = false;
};

/// Sets all the files' runs against each other, and marks them as VerdictCheck::judge does. A
/// verdict that contradicts the known one becomes Wrong too.
void settle_verdicts(std::span<ResultFile> files);

/// `counter-3 on doubling/z3, repetition 1`.
std::string run_label(const Record& record);

/// A line for each run that is wrong or disputed, once the runs are set against each other.
std::vector<std::string> wrong_verdicts(const std::vector<Record>& records);
/// A line for each run that has a fault_of().
std::vector<std::string> internal_faults(const std::vector<Record>& records);

}  // namespace ltlrace::results
