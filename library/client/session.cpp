#include "library/client/session.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "library/interface/access.h"
#include "portfolio/process/process.h"
#include "portfolio/process/stop.h"

namespace ltlrace::library {
namespace {

using portfolio::checked;
using portfolio::Descriptor;

constexpr v1::Seconds tick{0.05};

/// Above those that the worker gets, even if the caller has closed its standard streams.
Descriptor raised(int made, const char* action) {
  const Descriptor low(checked(made, action));
  return Descriptor(checked(fcntl(low.get(), F_DUPFD_CLOEXEC, lifeline_descriptor + 1), action));
}

Descriptor open_pair(Descriptor& theirs) {
  std::array<int, 2> ends{};
  checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()), "create a socket");
  const Descriptor other(ends[1]);
  Descriptor ours = raised(ends[0], "create a socket");
  theirs = Descriptor(
      checked(fcntl(other.get(), F_DUPFD_CLOEXEC, lifeline_descriptor + 1), "create a socket"));
  return ours;
}

/// posix_spawn copies no page tables, so a large caller starts a worker as fast as a small one. The
/// worker has a process group of its own: what Ctrl-C means is for the caller to say.
pid_t spawn_worker(const std::string& program, int socket, int lifeline, int errors) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&files, errors, STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&files, socket, socket_descriptor);
  posix_spawn_file_actions_adddup2(&files, lifeline, lifeline_descriptor);
  posix_spawn_file_actions_addclosefrom_np(&files, lifeline_descriptor + 1);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  std::array<std::string, 3> words = {"ltlrace", std::string(call_command), v1::version()};
  std::array<char*, 4> arguments = {words[0].data(), words[1].data(), words[2].data(), nullptr};
  pid_t pid = 0;
  const int error =
      posix_spawn(&pid, program.c_str(), &files, &attributes, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  if (error == 0) return pid;
  if (error == EAGAIN || error == ENOMEM || error == EMFILE || error == ENFILE)
    throw std::system_error(error, std::generic_category(), "cannot start a process");
  throw v1::Error("cannot start the worker " + program + ": " +
                  std::generic_category().message(error));
}

}  // namespace

Session::Session(const std::string& program) : Session(program, Descriptor()) {}

Session::Session(const std::string& program, Descriptor their_socket)
    : socket_(open_pair(their_socket)),
      errors_(raised(memfd_create("errors", MFD_CLOEXEC), "create a file in memory")),
      wake_(checked(eventfd(0, EFD_CLOEXEC), "create an event")),
      channel_(socket_.get(), [this](short events) { wait(events); }) {
  Descriptor their_lifeline;
  lifeline_ = open_pair(their_lifeline);
  worker_ = spawn_worker(program, their_socket.get(), their_lifeline.get(), errors_.get());
}

Session::~Session() {
  if (getpid() == owner_) reap();
}

std::optional<Wire> Session::exchange(const Wire& request, const v1::Control& control,
                                      const CallLimits& limits) {
  if (getpid() != owner_) throw v1::Error("a worker serves only the process that started it");
  control_ = &control;
  limits_ = limits;
  started_ = ticked_ = Clock::now();
  const std::stop_callback on_cancel(token_of(control.cancellation),
                                     [this] { eventfd_write(wake_.get(), 1); });
  std::optional<Wire> reply;
  try {
    attend();
    if (stop_cause_) throw Disconnected();
    channel_.send(request);
    reply = await_reply();
  } catch (const Disconnected&) {
    failure_ = failure_of_lost_worker();
    return std::nullopt;
  } catch (...) {
    ask_to_stop(v1::Cause::Cancelled);
    throw;
  }
  if (reply->kind() == MessageKind::Return) return reply;
  if (reply->kind() == MessageKind::BadInput) throw v1::Error(take<std::string>(*reply));
  const auto cause = take<v1::Cause>(*reply);
  failure_.emplace(stop_cause_.value_or(cause), take<std::string>(*reply));
  return std::nullopt;
}

Wire Session::await_reply() {
  while (true) {
    Wire message = channel_.receive();
    if (message.kind() != MessageKind::Callback) return message;
    channel_.callbacks.at(take<std::size_t>(message))(message);
    attend();
  }
}

void Session::wait(short events) {
  while (true) {
    attend();
    std::array<pollfd, 2> watched = {{{socket_.get(), events, 0}, {wake_.get(), POLLIN, 0}}};
    v1::Seconds time = tick - (Clock::now() - ticked_);
    if (limits_.time && !stop_cause_)
      time = std::min<v1::Seconds>(time, *limits_.time - (Clock::now() - started_));
    const timespec timeout = portfolio::to_timespec(time);
    const int ready = ppoll(watched.data(), watched.size(), &timeout, nullptr);
    if (watched[0].revents != 0) return;
    if (eventfd_t count = 0; watched[1].revents != 0) eventfd_read(wake_.get(), &count);
    // A fork of the caller may hold the worker's end of the socket, which then never closes.
    if (ready == 0 && has_exited() && poll(watched.data(), 1, 0) == 0) throw Disconnected();
  }
}

void Session::attend() {
  const Clock::time_point now = Clock::now();
  if (control_->cancellation && control_->cancellation->cancelled())
    ask_to_stop(v1::Cause::Cancelled);
  if (limits_.time && now - started_ >= *limits_.time) ask_to_stop(v1::Cause::Timeout);
  if (stop_cause_ && now - stopped_ > limits_.grace && !has_exited()) kill(worker_, SIGKILL);
  if (now - ticked_ < tick) return;
  if (control_->on_wait) control_->on_wait();
  ticked_ = Clock::now();
}

// As Ctrl-C does to a command: a worker with children winds them up, and any other just ends.
void Session::ask_to_stop(v1::Cause cause) {
  if (stop_cause_) return;
  stop_cause_ = cause;
  stopped_ = Clock::now();
  if (!has_exited()) kill(worker_, SIGTERM);
}

// Also if the caller's own handler of SIGCHLD has reaped it.
bool Session::has_exited() const {
  siginfo_t child{};
  return worker_ == 0 ||
         waitid(P_PID, static_cast<id_t>(worker_), &child, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         child.si_pid != 0;
}

std::optional<int> Session::reap() {
  if (worker_ == 0) return std::nullopt;
  shutdown(socket_.get(), SHUT_RDWR);
  while (stop_cause_ && !has_exited()) {
    if (Clock::now() - stopped_ > limits_.grace) kill(worker_, SIGKILL);
    usleep(200);
  }
  int status = 0;
  pid_t reaped = 0;
  do reaped = waitpid(worker_, &status, 0);
  while (reaped < 0 && errno == EINTR);
  worker_ = 0;
  return reaped > 0 ? std::optional(status) : std::nullopt;
}

v1::Failure Session::failure_of_lost_worker() {
  const std::optional<v1::Cause> asked = stop_cause_;
  // Its socket closes just before its exit status is known. But it may be no worker of ours at all.
  if (!asked) {
    stop_cause_ = v1::Cause::Fault;
    stopped_ = Clock::now();
  }
  const std::optional<int> status = reap();
  if (asked) return {*asked, asked == v1::Cause::Timeout ? "timeout" : "cancelled"};
  std::string message = "the worker ended without an answer";
  if (status) {
    using portfolio::ExitCause;
    const bool exited = WIFEXITED(*status);
    message += ", with " +
               describe(portfolio::Termination{exited ? ExitCause::Exited : ExitCause::Signalled,
                                               exited ? WEXITSTATUS(*status) : WTERMSIG(*status)});
  }
  std::string errors(4096, '\0');
  const off_t start = std::max<off_t>(lseek(errors_.get(), 0, SEEK_END) - std::ssize(errors), 0);
  errors.resize(static_cast<std::size_t>(
      std::max<ssize_t>(pread(errors_.get(), errors.data(), errors.size(), start), 0)));
  return {v1::Cause::Fault, message + portfolio::last_line_of(errors)};
}

}  // namespace ltlrace::library
