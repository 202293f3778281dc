// A solver's program, or a user's, as a child of the worker.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/smt/backend.h"
#include "engine/smt/piped/channel.h"
#include "portfolio/process/descriptor.h"
#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

/// A program on two pipes. It shares our stderr, process group, cores and priority, so the worker's
/// supervisor measures it and holds it to the limits.
class PipeChannel final : public Channel {
 public:
  /// From now on we ignore SIGPIPE. Throws SolverFailure if the program cannot be started.
  explicit PipeChannel(const std::vector<std::string>& command);
  PipeChannel(const PipeChannel&) = delete;
  PipeChannel& operator=(const PipeChannel&) = delete;
  ~PipeChannel() override;

  void send(std::string_view text) override { unsent_ += text; }
  std::string receive() override;
  /// Empty at the end of its output, and nothing at the deadline.
  std::optional<std::string> receive_until(std::optional<Clock::time_point> deadline);
  void close_input() { input_ = Descriptor(); }

  /// After the end of its output: waits for it briefly, and says how it ended.
  std::string ending();
  /// After that: whether it exited with 0.
  bool succeeded() const { return succeeded_; }

 private:
  void write_some();

  pid_t pid_ = -1;
  bool succeeded_ = false;
  Descriptor input_;
  Descriptor output_;
  std::string unsent_;
  std::size_t written_ = 0;  // Of `unsent_`.
};

std::unique_ptr<Channel> start_solver_program(const SolverProgram& program);

}  // namespace ltlrace::portfolio
