// The definition of the command line, as data. The parser, the help, the man page and the shell
// completion all read it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ltlrace::cli {

enum class Exit : int { Done = 0, CheckFailed = 1, BadInput = 2, Fault = 3, Interrupted = 130 };

struct Option {
  /// `-t,--timeout`, or a bare word for a positional argument. The last name is its key.
  std::string names;
  /// What help calls the value. Empty for a flag. FILE, DIR, CONFIG, FAMILY and SUITE anywhere in
  /// it tell the shell what to complete.
  std::string value;
  std::string help;
  bool repeatable = false;
  bool required = false;
  /// If not empty, the only values allowed.
  std::vector<std::string> choices = {};
};

/// What the user gave, by key: `--timeout`, `file`.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> values)
      : values_(std::move(values)) {}

  bool defines(const std::string& key) const { return values_.contains(key); }
  // Each throws std::out_of_range for a key that the command does not define.
  const std::vector<std::string>& all(const std::string& key) const { return values_.at(key); }
  bool has(const std::string& key) const { return !all(key).empty(); }
  std::optional<std::string> get(const std::string& key) const {
    return has(key) ? std::optional(all(key).back()) : std::nullopt;
  }

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  /// Whole command lines.
  std::vector<std::string> examples;
  /// Throws InputError or results::Error for bad input, which ends the program with status 2.
  std::function<Exit(const Arguments&)> run;
};

}  // namespace ltlrace::cli
