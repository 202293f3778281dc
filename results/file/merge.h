// Joins result files, such as the shards of one experiment.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "results/file/reader.h"

namespace ltlrace::results {

struct Merged {
  /// In the order of the files. Of a run that was given twice with one set-up, the first copy,
  /// unless only the other was carried out. Copies with a wrong or contradictory verdict are all
  /// kept.
  std::vector<Record> records;
  std::vector<std::string> added_columns;
  /// How many runs that were planned are in no file.
  std::uint64_t missing = 0;
  // Each of these is a line for the user.
  /// Absent runs. One whose instance or configuration is in no file at all cannot be named.
  std::vector<std::string> gaps;
  std::vector<std::string> duplicates;
  /// Wrong verdicts, and instances that are called both sat and unsat.
  std::vector<std::string> wrong;
  /// Ways in which the files' set-ups differ, and half-written rows.
  std::vector<std::string> warnings;
};

/// A line for each run that is wrong, or that contradicts an earlier one on the same formula.
std::vector<std::string> wrong_verdicts(const std::vector<Record>& records);

Merged merge(const std::vector<ResultFile>& files);

/// The gaps, duplicates, wrong verdicts and warnings, with long lists cut short.
std::string describe(const Merged& merged);

}  // namespace ltlrace::results
