// Joins result files, such as the shards of one experiment.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "results/file/packed_rows.h"
#include "results/file/reader.h"

namespace ltlrace::results {

/// Findings of one kind, each a line for the user.
struct Findings {
  std::uint64_t count = 0;
  /// The first few.
  std::vector<std::string> lines = {};

  void add(std::string line);
};

struct Merged {
  /// In the order of the files. Of a run that was given twice with one set-up, the first copy,
  /// unless only the other was carried out. Copies with a wrong or contradictory verdict, or with a
  /// fault, are all kept.
  void for_each_record(const RecordSink& sink) const;
  std::uint64_t size() const;

  PackedRows rows;
  /// For each of the rows, whether it is a copy that is left out.
  std::vector<bool> dropped;
  std::vector<std::string> added_columns;
  /// How many runs that were planned are in no file.
  std::uint64_t missing = 0;
  /// Absent runs. One whose instance or configuration is in no file at all cannot be named.
  Findings gaps;
  Findings duplicates;
  /// Wrong and disputed verdicts.
  Findings wrong;
  Findings faults;
  /// Ways in which the files' set-ups differ, and half-written rows.
  std::vector<std::string> warnings;
};

/// Passes on the records of the file at this position among the paths.
using FileReader = std::function<FileInfo(std::size_t position, const RecordSink&)>;

/// Its memory is about twice the size of the files.
Merged merge(const std::vector<std::string>& paths, const FileReader& read);
/// Of files that are in memory already.
Merged merge(const std::vector<ResultFile>& files);

/// The gaps, duplicates, wrong verdicts, faults and warnings.
std::string describe(const Merged& merged);

}  // namespace ltlrace::results
