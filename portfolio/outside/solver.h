// Solvers that are other people's programs.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace ltlrace::portfolio {

struct OutsideSolver {
  std::string name;
  /// The program and its arguments, in which `{file}` and `{sort}` are replaced. No shell reads it.
  std::vector<std::string> command;
  /// Whether it is given the formula on its standard input.
  bool reads_input = false;
  /// Patterns, each tried on every line of its stdout. An empty one never matches.
  std::string sat = {};
  std::string unsat = {};
  std::string unknown = {};
  /// A command whose first line of output is its version. May be empty.
  std::vector<std::string> version_command = {};

  std::vector<std::string> command_for(std::string_view file, std::string_view sort) const;
  /// Throws InputError if it would not be given the formula, or a placeholder is misspelt.
  void check_placeholders() const;
  friend bool operator==(const OutsideSolver&, const OutsideSolver&) = default;
};

/// A POSIX extended regular expression.
class Pattern {
 public:
  /// Throws InputError if it is malformed.
  explicit Pattern(const std::string& text);
  ~Pattern();

  /// Whether it matches anywhere in the line.
  bool matches(const std::string& line) const;

 private:
  struct Compiled;
  std::unique_ptr<Compiled> compiled_;
};

/// Finds a solver's verdict in output of any length, in constant memory.
class VerdictScanner {
 public:
  explicit VerdictScanner(const OutsideSolver& solver);

  void read(std::string_view bytes);
  /// Reads a last line that has no line break. A killed solver's may be cut short, so is not read.
  void finish() { end_line(); }

  bool saw_sat() const { return saw_sat_; }
  bool saw_unsat() const { return saw_unsat_; }
  bool saw_unknown() const { return saw_unknown_; }
  const std::string& last_line() const { return last_line_; }

 private:
  void end_line();

  Pattern sat_, unsat_, unknown_;
  bool saw_sat_ = false;
  bool saw_unsat_ = false;
  bool saw_unknown_ = false;
  std::string line_;
  std::string last_line_;
};

}  // namespace ltlrace::portfolio
