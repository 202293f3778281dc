// A file for each run, with the commands of its members and all that they printed.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "benchmarks/run/run.h"

namespace ltlrace::benchmarks {

class LogFolder {
 public:
  explicit LogFolder(std::string path) : path_(std::move(path)) {}

  /// Throws InputError unless the folder is there, or can be made, and can be written to.
  void create() const;
  /// Replaces an earlier log of the run. Throws InputError.
  void write(const Run& run, const results::Record& record, const portfolio::Result& result) const;

 private:
  std::string path_;
};

/// `counter-10@unravel~z3@1.log`: the instance, the configuration and the repetition. Whatever they
/// hold, it is a plain file name that no other run has.
std::string log_name(const Run& run);

/// A line that a POSIX shell would run as this command, with these NAME=VALUE.
std::string shell_line(const std::vector<std::string>& command,
                       const std::vector<std::string>& environment = {});
/// A word that a POSIX shell reads as exactly `text`.
std::string shell_word(const std::string& text);

}  // namespace ltlrace::benchmarks
