// One program, with all that it starts, run under limits. Nothing of it outlives the Process
// object, or this program.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "portfolio/process/descriptor.h"
#include "portfolio/process/stop.h"
#include "portfolio/process/supervisor.h"

namespace ltlrace::portfolio {

struct Launch {
  /// The program, which is looked up in PATH unless it has a slash, then its arguments.
  std::vector<std::string> command;
  /// The path of its standard input.
  std::string input = "/dev/null";
  std::optional<Seconds> time = {};
  /// Empty for any.
  std::vector<int> cores = {};
  int nice = 0;
  std::optional<Demotion> demotion = {};
  /// False promises that it starts no processes, which makes it cheaper to watch.
  bool may_fork = true;
  /// What `ps` shows in place of the program, if given.
  const char* title = nullptr;
  /// NAME=VALUE, for names that our own environment does not set.
  std::vector<std::string> environment = {};
};

class Process {
 public:
  /// Starts it at once. Throws std::system_error if the system has no process or descriptor left.
  Process(const Launch& launch, Budget& budget, std::size_t member);
  ~Process();

  /// Passes its stdout to `output` until it ends. It is killed if `stop` is requested, or `output`
  /// returns false. Without `wait_for_cleanup`, a killed process is given only a moment to
  /// disappear: then its CPU time is not known, and its supervisor stays a zombie until this
  /// program ends.
  Termination wait(const std::function<bool(std::string_view)>& output, const Stop& stop,
                   bool wait_for_cleanup = true);
  /// The last few kilobytes of its stderr.
  const std::string& errors() const { return errors_; }
  /// Whether this program stood still while the process ran, as after Ctrl-Z. Its clock went on,
  /// but nobody read its output.
  bool was_paused() const { return paused_; }

 private:
  void cancel();
  void receive();
  bool keep_errors(std::string_view bytes);
  bool is_being_killed() const;

  Budget& budget_;
  std::size_t member_;
  Clock::time_point start_ = Clock::now();
  bool paused_ = false;
  Descriptor control_, stdout_, stderr_;
  pid_t supervisor_ = -1;
  std::optional<Termination> termination_;
  Clock::time_point ended_;
  bool cancelled_ = false;
  bool abandoned_ = false;
  std::string errors_;
};

/// The executable file that `name` stands for, as a shell would find it.
std::optional<std::string> find_program(const std::string& name);

/// "exit status 3", or "signal 11 (Segmentation fault)".
std::string describe(const Termination& termination);

struct Capture {
  Termination termination;
  std::string output;
  std::string errors;

  bool succeeded() const { return termination.cause == ExitCause::Exited && termination.code == 0; }
};

/// Runs a tool to its end, and keeps the first 16 MB of what it prints.
Capture capture(const Launch& launch, const Stop* stop = nullptr);

/// Bytes that other processes can open by a path. It is in no folder, so it is never left behind.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes);
  std::string path() const;

 private:
  Descriptor file_;
};

}  // namespace ltlrace::portfolio
