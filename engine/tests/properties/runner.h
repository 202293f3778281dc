// Runs configurations in one long-lived child process. A solver that hangs then costs a fraction
// of a second, and a crash is a failure that can be shrunk like any other.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <string>

#include "engine/solve.h"
#include "engine/tests/properties/formulas.h"

namespace ltlrace::test {

enum class Finding : std::uint8_t {
  Model,         // It has passed both evaluators, and the way through JSON.
  NoModel,       // UNSAT.
  NoShortModel,  // None within the bound.
  Nothing,       // It gave up, or its witness could not be checked.
  Timeout,
  Fault,
};

struct Report {
  Finding finding = Finding::Nothing;
  std::size_t length = 0;
  double cpu_seconds = 0;
  std::string detail;
};

class Runner {
 public:
  /// A run may take `patience` times the usual CPU time.
  explicit Runner(long patience = 1);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner() { stop(); }

  /// The detail of a short Model is its witness, and that of a certified NoModel its certificate.
  Report run(const Case& input, const Config& config, const SolveOptions& options) {
    return ask(input, config.spelling(), options);
  }
  /// NoModel if the certificate, which starts with a command, is accepted.
  Report check(const Case& input, const std::string& certificate) {
    return ask(input, certificate, {});
  }

 private:
  Report ask(const Case& input, const std::string& question, const SolveOptions& options);
  void start();
  /// Gives the child's status.
  int stop();

  long limit_microseconds_;
  pid_t child_ = 0;
  std::FILE* requests_ = nullptr;
  std::FILE* replies_ = nullptr;
};

/// All that `command` prints when it is given a file that holds `text`.
std::string output_of(const std::string& command, const std::string& text);

}  // namespace ltlrace::test
