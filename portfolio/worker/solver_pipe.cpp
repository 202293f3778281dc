#include "portfolio/worker/solver_pipe.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "portfolio/process/descriptor.h"
#include "portfolio/process/process.h"
#include "portfolio/process/stop.h"

namespace ltlrace::portfolio {
namespace {

/// How long a program that has closed its output may take to exit.
constexpr std::chrono::seconds exit_patience{2};

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    checked(pipe2(ends.data(), O_CLOEXEC), "create a pipe");
    read_end = Descriptor(ends[0]);
    write_end = Descriptor(ends[1]);
  }

  Descriptor read_end;
  Descriptor write_end;
};

pid_t spawn(std::vector<std::string> command, int input, int output) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);  // The worker's reply too.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t ignored;
  sigemptyset(&ignored);
  sigaddset(&ignored, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &ignored);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  pid_t pid = -1;
  const int error =
      posix_spawnp(&pid, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error == 0) return pid;
  throw SolverFailure(fmt::format("cannot be started: '{}': {}", command[0], std::strerror(error)));
}

}  // namespace

PipeChannel::PipeChannel(const std::vector<std::string>& command) {
  signal(SIGPIPE, SIG_IGN);
  Pipe commands;
  Pipe responses;
  pid_ = spawn(command, commands.read_end.get(), responses.write_end.get());
  input_ = std::move(commands.write_end);
  output_ = std::move(responses.read_end);
  fcntl(input_.get(), F_SETFL, O_NONBLOCK);
}

// It has nothing more to say, and to wait while it frees its memory would be timed as solving.
PipeChannel::~PipeChannel() {
  if (pid_ < 0) return;
  kill(pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) continue;
}

std::string PipeChannel::receive() {
  std::string block = receive_until({}).value_or("");
  if (block.empty()) throw SolverFailure(ending());
  return block;
}

// Writes while it waits, since a program stops reading once its own output pipe is full.
std::optional<std::string> PipeChannel::receive_until(std::optional<Clock::time_point> deadline) {
  while (!deadline || Clock::now() < *deadline) {
    write_some();
    std::array<pollfd, 2> watched = {
        {{output_.get(), POLLIN, 0}, {unsent_.empty() ? -1 : input_.get(), POLLOUT, 0}}};
    const timespec left =
        to_timespec(deadline ? std::max(Seconds(*deadline - Clock::now()), Seconds()) : Seconds());
    ppoll(watched.data(), watched.size(), deadline ? &left : nullptr, nullptr);
    if (watched[0].revents == 0) continue;
    std::array<char, 65536> block;
    const ssize_t count = read(output_.get(), block.data(), block.size());
    if (count > 0) return std::string(block.data(), static_cast<std::size_t>(count));
    if (count == 0 || errno != EINTR) return "";
  }
  return std::nullopt;
}

void PipeChannel::write_some() {
  if (unsent_.empty()) return;
  const ssize_t count = write(input_.get(), unsent_.data() + written_, unsent_.size() - written_);
  if (count > 0) written_ += static_cast<std::size_t>(count);
  // If it reads no more, its output or its exit will tell why.
  if (written_ == unsent_.size() || (count < 0 && errno == EPIPE)) {
    unsent_.clear();
    written_ = 0;
  }
}

std::string PipeChannel::ending() {
  int status = 0;
  for (const auto end = Clock::now() + exit_patience; pid_ > 0 && Clock::now() < end; usleep(100)) {
    if (waitpid(pid_, &status, WNOHANG) != pid_) continue;
    pid_ = -1;
    succeeded_ = status == 0;
    return WIFEXITED(status) ? "ended with " + describe({ExitCause::Exited, WEXITSTATUS(status)})
                             : "crashed with " + describe({ExitCause::Signalled, WTERMSIG(status)});
  }
  return "closed its output";
}

std::unique_ptr<Channel> start_solver_program(const SolverProgram& program) {
  return std::make_unique<PipeChannel>(program.command);
}

}  // namespace ltlrace::portfolio
