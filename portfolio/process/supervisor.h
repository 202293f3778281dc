// The supervisor: a small process between us and each solver. It starts the solver, holds its whole
// process tree to the limits, measures it, and kills it when we hang up or die. Being a process, it
// does all that even if we are killed, stopped or blocked.
//
// It is a fork without exec, which saves loading the solver libraries again. Our other threads may
// hold locks at that moment, so it only makes system calls: no allocation, no oneTBB, no solver.
#pragma once

#include <sched.h>

#include <cstdint>
#include <optional>

#include "portfolio/process/budget.h"
#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

enum class ExitCause : std::uint8_t {
  Exited,      // `code` is the exit status.
  Signalled,   // `code` is the signal.
  NotStarted,  // `code` is an errno.
  Timeout,
  CpuTimeout,
  Memout,
  Cancelled,
};

/// How a process ended, and what its whole tree used.
struct Termination {
  ExitCause cause = ExitCause::Cancelled;
  int code = 0;
  /// From start to exit, or to the moment when it was killed.
  Seconds wall{};
  Seconds cpu{};
  std::uint64_t peak_memory = 0;
  /// Whether someone suspended it by a signal.
  bool was_stopped = false;
  /// Whether every process is gone. Until then `cpu` is not known.
  bool reaped = false;
};

struct SupervisorOptions {
  const char* program;
  char* const* arguments;
  char* const* environment;
  /// The solver's stdin, stdout and stderr, then a socket. The supervisor sends a Termination on it
  /// when it kills or sees the exit, and another once all is reaped. A hang-up on it means cancel.
  std::array<int, 4> descriptors;
  std::optional<Seconds> time;
  std::optional<cpu_set_t> cores;
  int nice;
  std::optional<Demotion> demotion;
  bool may_fork;
  /// These two are as in Launch, and null for none.
  const char* directory;
  const char* temporary_file;
  Budget* budget;
  std::size_t member;
};

/// Call it in the child of a `fork` that was made with all signals blocked.
[[noreturn]] void supervise(const SupervisorOptions& options);

}  // namespace ltlrace::portfolio
