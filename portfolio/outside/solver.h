// A solver that is someone else's program: how it is started, and how it gives its answer.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "portfolio/outside/placeholders.h"
#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

/// By which a solver gives one answer. Either is enough.
struct AnswerSigns {
  /// Tried on every line of its output. An empty one never matches.
  std::string pattern = {};
  std::vector<int> exit_statuses = {};

  friend bool operator==(const AnswerSigns&, const AnswerSigns&) = default;
};

struct OutsideSolver {
  std::string name;
  /// The program, then its arguments, which may hold placeholders. No shell reads it.
  std::vector<std::string> command;
  /// Whether it is given the formula on its standard input.
  bool reads_input = false;
  AnswerSigns sat = {};
  AnswerSigns unsat = {};
  AnswerSigns unknown = {};
  /// Whether the patterns are tried on its stderr as well as its stdout.
  bool answers_on_stderr = false;
  /// Whether it prints a JSON model with its SAT, or if it is a planner, a plan.
  bool prints_witness = false;
  /// NAME=VALUE, which may hold placeholders.
  std::vector<std::string> environment = {};
  /// Placeholders of its own.
  Placeholders parameters = {};
  /// The name of the format in which it takes formulas. If empty, it takes each as it is.
  std::string format = {};
  /// With the dot. If empty, any will do.
  std::string extension = {};
  /// A title, and a pattern whose first group is the cell.
  std::vector<std::pair<std::string, std::string>> columns = {};
  /// A pattern for lines after which a verdict does not count. Without one, it is SMT-LIB's
  /// `(error` for a solver that is given SMT-LIB.
  std::optional<std::string> error = {};
  /// A command whose first line of output is its version. May be empty.
  std::vector<std::string> version_command = {};
  /// All of the above that can change a result, on one line, with paths as the suite has them.
  std::string description = {};

  bool is_planner() const { return format == "pddl"; }

  friend bool operator==(const OutsideSolver&, const OutsideSolver&) = default;
};

/// What the placeholders of one run stand for.
struct Invocation {
  std::string file;
  std::string sort;
  Limits limits;
  /// Unless the solver has a parameter of that name.
  std::size_t seed = 1;
  /// For a planner. If empty, the problem's file holds its domain.
  std::string domain = {};
};

/// Limits are given as whole numbers, which every solver can read: times are rounded up.
Placeholders placeholders_of(const OutsideSolver& solver, const Invocation& invocation);
std::vector<std::string> command_of(const OutsideSolver& solver, const Placeholders& values);
std::vector<std::string> environment_of(const OutsideSolver& solver, const Placeholders& values);

/// In quotation marks only where it needs them to stay one word.
std::string setup_word(const std::string& text);
/// `[z3 -in]`, of such words.
std::string setup_list(std::vector<std::string> words);

}  // namespace ltlrace::portfolio
