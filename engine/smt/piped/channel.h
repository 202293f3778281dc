// How the engine, which starts no processes, reaches a solver that is a program.
#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/smt/backend.h"

namespace ltlrace {

/// A solver's program ended, reported an error, or broke the protocol. The run is an error.
class SolverFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The standard input and output of one running program, which ends with this object.
class Channel {
 public:
  virtual ~Channel() = default;

  /// Queues the text. It is written at the latest while `receive` waits.
  virtual void send(std::string_view text) = 0;
  /// Waits for more output. Throws SolverFailure, which says how the program ended, if none will
  /// ever come.
  virtual std::string receive() = 0;
};

/// Starts a program. Throws SolverFailure if it cannot.
using ChannelOpener = std::function<std::unique_ptr<Channel>(const SolverProgram&)>;

}  // namespace ltlrace
