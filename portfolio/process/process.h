// One program, with all that it starts, run under limits. Nothing of it outlives the Process
// object, or this program.
#pragma once

#include <array>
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
  using Delegate = std::function<pid_t(const Launch&, std::array<int, 3> descriptors)>;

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
  /// NAME=VALUE. These prevail over our own environment, which prevails over the defaults.
  std::vector<std::string> environment = {};
  std::vector<std::string> default_environment = {};
  /// Where it runs, if not here. The program is looked up from here all the same.
  std::string directory = {};
  /// A file that is deleted when it ends, even if this program has been killed.
  std::string temporary_file = {};
  /// If not negative, a descriptor that it gets as `channel_descriptor`.
  int channel = -1;
  /// It forks processes that have supervisors of their own. They are not measured with it, and
  /// live on when it ends, until the Process object goes.
  bool outlived = false;
  /// If given, this is tried first, in place of the command. It has another process start the
  /// supervisor, on this stdout, stderr and socket, and returns the supervisor's id, or else 0.
  Delegate delegate = {};
  /// If given, a fork of this program calls it, in place of the command. It does not return. No
  /// other thread may be running.
  std::function<void()> body = {};
};

class Process {
 public:
  /// Takes a block of output. Returns whether it wants more.
  using Sink = std::function<bool(std::string_view)>;

  /// Starts it at once. Throws std::system_error if the system has no process or descriptor left.
  Process(const Launch& launch, Budget& budget, std::size_t member);
  ~Process();

  /// Passes its stdout to `output` until it ends. It is killed if `stop` is requested, or `output`
  /// returns false. Without `wait_for_cleanup`, a killed process is given only a moment to
  /// disappear: then its CPU time is not known, and its supervisor stays a zombie until this
  /// program ends.
  Termination wait(const Sink& output, const Stop& stop, bool wait_for_cleanup = true);
  /// Passes on its stdout until `done` says so, it ends, or `stop` is requested, and kills nothing.
  /// Returns how it has ended, if it has.
  std::optional<Termination> read_until(const std::function<bool()>& done, const Sink& output,
                                        const Stop* stop);
  /// Kills it, and waits as `wait` does, but drops its output.
  void end(bool wait_for_cleanup);
  /// Sends the command, and returns the answer, or how the process had ended before.
  Termination command(SupervisorCommand command);
  /// Makes `wait` pass its stderr on as well.
  void forward_errors(Sink sink) { error_sink_ = std::move(sink); }
  /// The last few kilobytes of its stderr.
  const std::string& errors() const { return errors_; }
  /// Whether this program stood still while the process ran, as after Ctrl-Z. Its clock went on,
  /// but nobody read its output.
  bool was_paused() const { return paused_; }

 private:
  void start(const Launch& launch);
  /// Waits for a moment or for news. Returns whether the sinks want more.
  bool poll_once(const Sink& output, const Stop* stop);
  void cancel();
  void receive();
  bool keep_errors(std::string_view bytes);
  bool is_being_killed() const;

  Budget& budget_;
  std::size_t member_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point awake_ = start_;
  Clock::time_point woken_ = start_;
  bool paused_ = false;
  Descriptor control_, stdout_, stderr_;
  pid_t supervisor_ = 0;
  bool is_our_child_ = false;
  std::optional<Termination> termination_;
  Clock::time_point ended_;
  bool cancelled_ = false;
  bool abandoned_ = false;
  std::string errors_;
  Sink error_sink_;
};

/// The executable file that `name` stands for, as a shell would find it.
std::optional<std::string> find_program(const std::string& name);

/// The position of the program in a command, past any `env NAME=VALUE ...` in front of it.
std::size_t program_position(const std::vector<std::string>& command);

/// "exit status 3", or "signal 11 (Segmentation fault)".
std::string describe(const Termination& termination);

struct Capture {
  Termination termination;
  std::string output;
  std::string errors;
  /// It printed more than is kept, and was killed for it.
  bool overflowed = false;

  bool succeeded() const {
    return !overflowed && termination.cause == ExitCause::Exited && termination.code == 0;
  }
};

/// Runs a tool to its end, and keeps what it prints.
Capture capture(const Launch& launch, const Stop* stop = nullptr,
                std::size_t most_bytes = 16 * megabyte);

/// `: ` and the start of the last line that is not blank, or nothing.
std::string last_line_of(std::string_view text);

/// Bytes that other processes can open by a path. It is in no folder, so it is never left behind.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes);
  std::string path() const;

 private:
  Descriptor file_;
};

}  // namespace ltlrace::portfolio
