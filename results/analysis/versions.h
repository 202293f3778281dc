// The points of a history: commits in their own order, or else versions in the order of measuring.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "results/file/reader.h"

namespace ltlrace::results {

// The further columns that `track` writes.

/// The full hash.
inline constexpr std::string_view commit_column = "commit";
/// How many commits lead up to it along first parents, itself included.
inline constexpr std::string_view commit_number_column = "commit_number";
/// For a run that was made to settle a doubt: the commit whose build took turns with this one.
inline constexpr std::string_view turns_with_column = "turns_with";

/// Refers to records, which must outlive it.
struct Version {
  /// A commit's short hash, or else the `version`, or the file where that does not tell it apart.
  std::string label;
  /// Empty if its runs have none.
  std::string commit = {};
  std::vector<const Record*> runs = {};
};

/// Oldest first. Commits come after any runs that have none. Files of one `version` complete each
/// other, as shards do, unless one mostly repeats the runs of another: then it is a later point.
std::vector<Version> versions_of(const std::vector<ResultFile>& files);

std::string short_hash(std::string_view commit);

}  // namespace ltlrace::results
