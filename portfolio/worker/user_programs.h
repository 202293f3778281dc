// Runs the programs of a suite's encodings and preprocessors, as children of the worker.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/user_program.h"
#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

/// The run's time was about to end while it waited for a program, which the message names.
class ProgramTimeout : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A program that cannot start, crashes or exits with an error makes each call throw SolverFailure.
class UserPrograms {
 public:
  /// The run has `time` from now. Without a limit, a program has a minute for each answer.
  explicit UserPrograms(std::optional<Seconds> time);

  /// What the preprocessor prints for the formula.
  std::string preprocess(const UserProgram& program, std::string_view formula) const;
  /// The program is started for each bound, unless its output begins with `(set-info :persistent
  /// true)`. Then each query ends with `(check-sat)`, and it reads the next bound as a line.
  EncodingOpener encodings() const;

 private:
  std::optional<Clock::time_point> deadline_;
};

}  // namespace ltlrace::portfolio
