#include "portfolio/process/process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <set>
#include <sstream>
#include <utility>

#include "portfolio/process/cores.h"
#include "portfolio/process/parcel.h"

namespace ltlrace::portfolio {
namespace {

constexpr Seconds exit_grace{0.025};
constexpr Seconds poll_interval{0.1};
constexpr Seconds shortest_pause{0.4};
constexpr std::size_t errors_kept = 4096;
/// The most blocks that a pipe holds.
constexpr int pipe_blocks = 16;

/// Returns the other side's end. Ours never blocks.
Descriptor open_pipe(Descriptor& ours) {
  std::array<int, 2> ends{};
  checked(pipe2(ends.data(), O_CLOEXEC), "create a pipe");
  ours = Descriptor(ends[0]);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  return Descriptor(ends[1]);
}

std::vector<char*> c_strings(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (const std::string& text : strings) pointers.push_back(const_cast<char*>(text.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

/// Of two entries for one name, only the first is kept.
std::vector<char*> environment_of(const Launch& launch) {
  std::vector<char*> pointers;
  std::set<std::string_view> names;
  const auto add = [&](const char* entry) {
    const bool is_new = names.emplace(entry, std::strcspn(entry, "=")).second;
    if (is_new) pointers.push_back(const_cast<char*>(entry));
  };
  for (const std::string& entry : launch.environment) add(entry.c_str());
  for (char** entry = environ; *entry != nullptr; ++entry) add(*entry);
  for (const std::string& entry : launch.default_environment) add(entry.c_str());
  pointers.push_back(nullptr);
  return pointers;
}

const char* null_if_empty(const std::string& text) { return text.empty() ? nullptr : text.c_str(); }

/// A supervisor that someone has stopped would neither hold the limits nor see the exit. Nor would
/// one that waits in `vfork` for a stopped child, which is in its group or has entered its id.
void wake(pid_t supervisor, const Budget::Slot& slot) {
  kill(supervisor, SIGCONT);
  if (slot.start_error != EINPROGRESS) return;
  kill(-supervisor, SIGCONT);
  if (const pid_t child = slot.pid) kill(child, SIGCONT);
}

/// Passes on what is waiting, up to a full pipe, and closes it at its end.
/// Returns false if the sink did.
bool drain(Descriptor& pipe, const Process::Sink& sink) {
  std::array<char, 65536> block;
  for (int blocks = 0; pipe && blocks < pipe_blocks; ++blocks) {
    const ssize_t count = read(pipe.get(), block.data(), block.size());
    if (count == 0) pipe = {};
    if (count <= 0) break;
    // Only a busy pipe is enlarged, since a user's pipes share a quota. Its writer then waits less.
    if (count == std::ssize(block))
      fcntl(pipe.get(), F_SETPIPE_SZ, pipe_blocks * static_cast<int>(count));
    if (!sink({block.data(), static_cast<std::size_t>(count)})) return false;
  }
  return true;
}

bool is_executable(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
         access(path.c_str(), X_OK) == 0;
}

}  // namespace

Process::Process(const Launch& launch, Budget& budget, std::size_t member)
    : budget_(budget), member_(member) {
  if (launch.delegate) {
    const Descriptor output = open_pipe(stdout_);
    const Descriptor errors = open_pipe(stderr_);
    const Descriptor control = open_socket(control_);
    supervisor_ = launch.delegate(launch, {output.get(), errors.get(), control.get()});
    siginfo_t unused{};
    is_our_child_ = supervisor_ != 0 && waitid(P_PID, static_cast<id_t>(supervisor_), &unused,
                                               WEXITED | WNOHANG | WNOWAIT) == 0;
  }
  if (supervisor_ == 0) start(launch);
}

void Process::start(const Launch& launch) {
  std::string program = find_program(launch.command.at(0)).value_or(launch.command[0]);
  if (!launch.directory.empty()) program = std::filesystem::absolute(program);
  std::vector<char*> arguments = c_strings(launch.command);
  if (!launch.directory.empty()) arguments[0] = program.data();
  if (launch.title != nullptr) arguments[0] = const_cast<char*>(launch.title);
  const std::vector<char*> environment = environment_of(launch);
  const Descriptor input(checked(open(launch.input.c_str(), O_RDONLY | O_CLOEXEC), "open input"));
  const Descriptor output = open_pipe(stdout_);
  const Descriptor errors = open_pipe(stderr_);
  const Descriptor control = open_socket(control_);
  const CoreMask cores(launch.cores);
  supervisor_ = start_supervisor(
      {.descriptors = {input.get(), output.get(), errors.get(), control.get(), launch.channel},
       .budget = &budget_,
       .member = member_,
       .program = program.c_str(),
       .arguments = arguments.data(),
       .environment = environment.data(),
       .body = launch.body ? &launch.body : nullptr,
       .time = launch.time,
       .cores = launch.cores.empty() ? nullptr : &cores,
       .nice = launch.nice,
       .demotion = launch.demotion,
       .may_fork = launch.may_fork,
       .outlived = launch.outlived,
       .directory = null_if_empty(launch.directory),
       .temporary_file = null_if_empty(launch.temporary_file)});
  is_our_child_ = true;
}

Process::~Process() {
  cancel();
  int status = 0;
  while (is_our_child_ && !abandoned_) {
    const pid_t changed = waitpid(supervisor_, &status, WUNTRACED);
    if (changed < 0 ? errno != EINTR : !WIFSTOPPED(status)) break;
    kill(supervisor_, SIGCONT);
  }
}

void Process::cancel() {
  if (!std::exchange(cancelled_, true)) ended_ = Clock::now();
  shutdown(control_.get(), SHUT_WR);
  wake(supervisor_, budget_.slot(member_));
}

bool Process::poll_once(const Sink& output, const Stop* stop) {
  std::vector<pollfd> watched = {
      {control_.get(), POLLIN, 0}, {stdout_.get(), POLLIN, 0}, {stderr_.get(), POLLIN, 0}};
  if (stop != nullptr && !cancelled_) {
    for (const int fd : stop->descriptors()) watched.push_back({fd, POLLIN, 0});
  }
  const timespec timeout =
      to_timespec(termination_ ? exit_grace : poll_interval - Seconds(Clock::now() - woken_));
  ppoll(watched.data(), watched.size(), &timeout, nullptr);
  const Clock::time_point now = Clock::now();
  paused_ |= now - std::exchange(awake_, now) > shortest_pause;
  const bool wanted = drain(stdout_, output) &&
                      drain(stderr_, [this](std::string_view bytes) { return keep_errors(bytes); });
  if (watched[0].revents != 0) receive();
  if (Clock::now() >= woken_ + poll_interval) {
    wake(supervisor_, budget_.slot(member_));
    woken_ = Clock::now();
  }
  return wanted;
}

std::optional<Termination> Process::read_until(const std::function<bool()>& done,
                                               const Sink& output, const Stop* stop) {
  awake_ = Clock::now();  // A preparer lies idle between its orders, and that is no pause.
  while (!termination_ && !done() && (stop == nullptr || !stop->requested())) {
    poll_once(output, stop);
  }
  if (!termination_) return std::nullopt;
  drain(stdout_, output);
  drain(stderr_, [this](std::string_view bytes) { return keep_errors(bytes); });
  return termination_;
}

Termination Process::command(SupervisorCommand command) {
  if (!termination_) send(control_.get(), &command, sizeof command, MSG_NOSIGNAL);
  while (!termination_) {
    wake(supervisor_, budget_.slot(member_));
    pollfd watched = {control_.get(), POLLIN, 0};
    const timespec timeout = to_timespec(poll_interval);
    if (ppoll(&watched, 1, &timeout, nullptr) > 0) receive();
  }
  return *termination_;
}

Termination Process::wait(const Sink& output, const Stop& stop, bool wait_for_cleanup) {
  const Sink errors = [this](std::string_view bytes) { return keep_errors(bytes); };
  while (!(termination_ && termination_->reaped) && !abandoned_) {
    if (!poll_once(output, &stop) || stop.requested()) cancel();
    abandoned_ = !wait_for_cleanup && is_being_killed() && Clock::now() >= ended_ + exit_grace;
  }
  drain(stdout_, output);
  drain(stderr_, errors);
  return *termination_;
}

void Process::end(bool wait_for_cleanup) {
  cancel();
  while (!(termination_ && termination_->reaped) && !abandoned_) {
    poll_once([](std::string_view) { return true; }, nullptr);
    abandoned_ = !wait_for_cleanup && termination_ && !termination_->reaped &&
                 Clock::now() >= ended_ + exit_grace;
  }
}

bool Process::is_being_killed() const {
  return termination_ && !termination_->reaped && termination_->cause != ExitCause::Exited &&
         termination_->cause != ExitCause::Released;
}

void Process::receive() {
  Termination termination;
  const ssize_t size = recv(control_.get(), &termination, sizeof termination, 0);
  // A supervisor that exits with a command unread resets the socket, but its reports still follow.
  if (size < 0 && (errno == EINTR || errno == ECONNRESET)) return;
  if (size != sizeof termination) {
    // Someone killed the supervisor, which only SIGKILL can do. What it left is ours to kill.
    if (const pid_t solver = budget_.slot(member_).pid) kill(-solver, SIGKILL);
    budget_.set_memory(member_, {});
    termination = {.cause = ExitCause::Signalled, .code = SIGKILL, .wall = Clock::now() - start_};
    termination.reaped = true;
    termination.started = start_;
  }
  termination_ = termination;
  ended_ = Clock::now();
}

bool Process::keep_errors(std::string_view bytes) {
  errors_ += bytes.substr(bytes.size() - std::min(bytes.size(), errors_kept));
  if (errors_.size() > errors_kept) errors_.erase(0, errors_.size() - errors_kept);
  return !error_sink_ || error_sink_(bytes);
}

std::optional<std::string> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) {
    return is_executable(name) ? std::optional(name) : std::nullopt;
  }
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/usr/local/bin:/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::string candidate = fmt::format("{}/{}", folder.empty() ? "." : folder, name);
    if (is_executable(candidate)) return candidate;
  }
  return std::nullopt;
}

std::size_t program_position(const std::vector<std::string>& command) {
  if (command[0] != "env" && command[0] != "/usr/bin/env") return 0;
  for (std::size_t i = 1; i < command.size() && !command[i].starts_with('-'); ++i) {
    if (command[i].find('=') == std::string::npos) return i;
  }
  return 0;
}

std::string describe(const Termination& termination) {
  switch (termination.cause) {
    case ExitCause::Exited: return fmt::format("exit status {}", termination.code);
    case ExitCause::Signalled:
      return fmt::format("signal {} ({})", termination.code, strsignal(termination.code));
    case ExitCause::NotStarted:
      return fmt::format("cannot be started: {}", std::strerror(termination.code));
    case ExitCause::Timeout: return "timeout";
    case ExitCause::CpuTimeout: return "timeout: the limit on CPU time was reached";
    case ExitCause::Memout: return "out of memory";
    case ExitCause::Released: return "answered";
    case ExitCause::Cancelled: break;
  }
  return "cancelled";
}

Capture capture(const Launch& launch, const Stop* stop, std::size_t most_bytes) {
  const auto budget = Budget::create(default_memory());
  Process process(launch, *budget, 0);
  Capture result;
  const auto keep_output = [&](std::string_view bytes) {
    result.overflowed |= result.output.size() + bytes.size() > most_bytes;
    if (!result.overflowed) result.output += bytes;
    return !result.overflowed;
  };
  result.termination = process.wait(keep_output, Stop(stop));
  result.errors = process.errors();
  return result;
}

std::string last_line_of(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  text.remove_prefix(text.rfind('\n') + 1);
  return text.empty() ? "" : fmt::format(": {}", text.substr(0, 200));
}

MemoryFile::MemoryFile(std::string_view bytes)
    : file_(checked(memfd_create("formula", MFD_CLOEXEC), "create a file in memory")) {
  checked(write_all(file_.get(), bytes) ? 0 : -1, "copy the formula for its workers");
}

std::string MemoryFile::path() const {
  return fmt::format("/proc/{}/fd/{}", getpid(), file_.get());
}

}  // namespace ltlrace::portfolio
