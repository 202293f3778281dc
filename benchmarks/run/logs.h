// A file for each run, with commands that run its members again, and all that they printed.
#pragma once

#include <string>
#include <string_view>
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
  /// `formula` is the instance's text.
  void write(const Run& run, std::string_view formula, const results::Record& record,
             const portfolio::Result& result) const;

 private:
  /// Keeps the text for a command in a log, under a name that its contents decide. Gives the path.
  std::string save(std::string_view text, const std::string& extension) const;
  /// A line for a shell that runs the member again, on a file that lasts.
  std::string replay_line(const portfolio::Transcript& transcript, const Run& run,
                          std::string_view formula) const;

  std::string path_;
};

/// `counter-10@unravel~z3@1.log`: the instance, the configuration and the repetition. Whatever they
/// hold, it is a plain file name that no other run has.
std::string log_name(const Run& run);

/// The text with `lasting` wherever it names `path`, which must not be empty.
std::string replace_path(std::string text, std::string_view path, std::string_view lasting);

/// A line that a POSIX shell would run as this command, with these NAME=VALUE.
std::string shell_line(const std::vector<std::string>& command,
                       const std::vector<std::string>& environment = {});
/// A word that a POSIX shell reads as exactly `text`.
std::string shell_word(const std::string& text);

}  // namespace ltlrace::benchmarks
