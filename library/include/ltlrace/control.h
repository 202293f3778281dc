// Watching and stopping a call.
//
// A call that takes a Control runs in a child process of the `ltlrace` program, its worker, which
// is gone with all that it started when the call returns. So no crash of a solver reaches the
// caller. The library starts no thread, never forks the caller, and leaves signals and limits
// alone. Any number of threads may make calls at once.
//
// Every such call throws Error for bad input or a missing worker, and std::system_error if the
// system has no process or descriptor left.
//
// Callbacks, here and in a call's options, run in the calling thread, one at a time. If one throws,
// the call is cancelled, and then throws that exception.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "ltlrace/cancellation.h"
#include "ltlrace/error.h"

namespace ltlrace::v1 {

using Seconds = std::chrono::duration<double>;

struct Progress {
  /// What the call is doing now, in a word: `solving`, `certifying`, `checking`, `measuring`.
  std::string stage;
  /// Counts the cases of a log, or the runs of a suite.
  std::uint64_t done = 0;
  std::optional<std::uint64_t> total = {};
  /// The run that has just started, if one has.
  std::string detail = {};
};

struct Control {
  std::optional<Cancellation> cancellation = {};
  /// Takes a message that is ready to print.
  std::function<void(const std::string&)> on_warning = {};
  /// Takes a line that is no warning: that runs are resumed, or that a job was submitted.
  std::function<void(const std::string&)> on_note = {};
  std::function<void(const Progress&)> on_progress = {};
  /// Called every 50 ms while the worker works: the place to run an event loop, or to see a signal.
  std::function<void()> on_wait = {};
  /// The `ltlrace` program of this library's version. If empty, the first that exists of:
  /// $LTLRACE_WORKER; `ltlrace` beside the library, or where it was installed relative to the
  /// library; `ltlrace` beside the calling program, or on PATH.
  std::string worker = {};
};

/// Of the library: `0.3.0`, say.
std::string version();

}  // namespace ltlrace::v1
