// Reads what an outside solver has printed, once it has ended.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "portfolio/outside/solver.h"
#include "portfolio/process/spool.h"

namespace ltlrace::portfolio {

/// The answers of which a solver has given a sign, in its own sense of the words.
struct Answers {
  bool sat = false;
  bool unsat = false;
  bool unknown = false;

  bool any() const { return sat || unsat || unknown; }
};

struct SolverOutput {
  Answers answers = {};
  /// A line that matches `error`, if a verdict came after it. There are then no answers.
  std::string error_line = {};
  /// Its stderr, where no answer is looked for, holds one.
  bool missed_on_stderr = false;
  /// The solver's columns that match, by title: each last match, in stdout or else in stderr.
  std::vector<std::pair<std::string, std::string>> cells = {};
  /// If it prints witnesses: the last JSON object that has "states".
  std::string model = {};
  /// Of its stdout.
  std::string last_line = {};
  /// Of the streams in which an answer is looked for.
  std::uint64_t unread_bytes = 0;
};

/// Patterns see the first 4 KB of each line. A solver that was killed has no exit status, and a
/// last line of its without a line break is not read: it may be cut short. The order of its two
/// streams is not known, so an error on one counts as coming before a verdict on the other.
SolverOutput read_output(const OutsideSolver& solver, const Spool& output, const Spool& errors,
                         std::optional<int> exit_status, bool given_smtlib = false);

}  // namespace ltlrace::portfolio
