// The git repository of the current folder. Nothing here writes to it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "portfolio/process/stop.h"

namespace ltlrace::benchmarks {

struct Commit {
  std::string hash;
  /// See results::commit_number_column.
  std::uint64_t number = 0;
  std::string subject = {};
};

/// Each function throws InputError, with git's own message where git fails.
class Repository {
 public:
  explicit Repository(const portfolio::Stop& stop);

  /// For `A..B`, oldest first: B's chain of first parents, from the last commit that A has too,
  /// against which the others are judged. A revision alone stands for all its history.
  std::vector<Commit> commits(const std::string& range) const;
  /// Its commit numbers then change when more is fetched.
  bool is_shallow() const;
  /// Makes the empty folder a clone that borrows the repository's objects. Unlike `git worktree`,
  /// that runs none of the user's hooks, and leaves nothing behind if we are killed.
  void check_out(const Commit& commit, const std::string& folder) const;

 private:
  std::string resolve(const std::string& revision) const;
  std::string output_of(const std::vector<std::string>& command, const std::string& failure) const;

  const portfolio::Stop& stop_;
  std::string git_folder_;
};

/// The command, without the variables by which git would find the user's repository from a clone.
std::vector<std::string> outside_repository(const std::vector<std::string>& command);

}  // namespace ltlrace::benchmarks
