// The supervisor: a small process between us and each solver. It starts the solver, holds its whole
// process tree to the limits, measures it, and kills it when we hang up or die. Being a process, it
// does all that even if we are killed, stopped or blocked.
//
// It is a fork without exec, which saves loading the solver libraries again. Our other threads may
// hold locks at that moment, so it only makes system calls: no allocation, no oneTBB, no solver.
#pragma once

#include <sys/types.h>

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

#include "portfolio/process/budget.h"
#include "portfolio/process/cores.h"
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
  Released,  // Its clock was stopped on request, and it runs on without limits.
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
  Clock::time_point started = {};
};

/// What can be sent to a supervisor, short of hanging up. Each is answered with a Termination.
enum class SupervisorCommand : std::uint8_t {
  Release,
  /// For a solver that is `outlived`: kill it, but not yet what it has started.
  EndSolver,
};

/// The descriptor under which a solver finds its channel, if it is given one.
inline constexpr int channel_descriptor = 4;

struct SupervisorOptions {
  /// The solver's stdin, stdout and stderr, then a socket, then its channel or -1. The supervisor
  /// sends a Termination on the socket when it kills or sees the exit, and another once all is
  /// reaped. A hang-up on it means cancel.
  std::array<int, 5> descriptors;
  Budget* budget;
  std::size_t member;
  /// The solver is this program,
  const char* program = nullptr;
  char* const* arguments = nullptr;
  char* const* environment = nullptr;
  /// or else a fork that calls this, which does not return. The caller must then hold no lock in
  /// another thread. The memory that the fork inherits is left for the caller's slot to count.
  const std::function<void()>* body = nullptr;
  // The rest are as in Launch, with null for none.
  std::optional<Seconds> time = {};
  const CoreMask* cores = nullptr;
  int nice = 0;
  std::optional<Demotion> demotion = {};
  bool may_fork = true;
  bool outlived = false;
  const char* directory = nullptr;
  const char* temporary_file = nullptr;
};

/// Forks a supervisor, and returns its id. Throws std::system_error if there is no process left.
pid_t start_supervisor(const SupervisorOptions& options);

}  // namespace ltlrace::portfolio
