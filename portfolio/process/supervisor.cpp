#include "portfolio/process/supervisor.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <utility>

#include "portfolio/process/stop.h"

namespace ltlrace::portfolio {
namespace {

constexpr int control = 3;

/// Faster than a process can touch new pages, in bytes a second.
constexpr double fastest_growth = 8e9;

/// A fork that has inherited less is charged for it again, which spares walking its page tables.
constexpr std::uint64_t large_inheritance = 8 * megabyte;

/// Moves the descriptors to 0 to 4, and closes the rest: other runs' pipes, and the results file.
void arrange(std::array<int, 5> descriptors) {
  // Makes room first, since the parent may have reached its limit.
  for (int fd = control + 1; fd <= control + 11; ++fd) {
    if (std::ranges::count(descriptors, fd) == 0) close(fd);
  }
  const int last = descriptors.back() < 0 ? control : channel_descriptor;
  for (int& fd : descriptors) fd = fcntl(fd, F_DUPFD, last + 1);
  for (int fd = 0; fd <= last; ++fd) dup2(descriptors[static_cast<std::size_t>(fd)], fd);
  fcntl(control, F_SETFD, FD_CLOEXEC);
  closefrom(last + 1);
}

void detach() {
  setpgid(0, 0);  // A SIGKILL for our parent's group must leave us to clean up.
  prctl(PR_SET_NAME, "ltlrace-super");
  prctl(PR_SET_CHILD_SUBREAPER, 1);  // No descendant escapes by a double fork.
  prctl(PR_SET_PDEATHSIG, SIGCONT);  // If we are stopped, we could not see the hang-up.
  for (int number = 1; number < NSIG; ++number) signal(number, SIG_DFL);
}

[[noreturn]] void exec_solver(const SupervisorOptions& options, pid_t supervisor) {
  // The supervisor has one thread, so this fires when it dies. If it has died already, it never
  // would.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != supervisor) _exit(127);
  Budget::Slot& slot = options.budget->slot(options.member);
  slot.pid = getpid();
  setpgid(0, 0);  // Only now, so that our parent can always find us: see `wake`.
  const rlimit no_core_files{};
  setrlimit(RLIMIT_CORE, &no_core_files);
  if (options.nice != 0) setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + options.nice);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  const bool placed = (options.cores == nullptr || options.cores->apply()) &&
                      (options.directory == nullptr || chdir(options.directory) == 0);
  if (placed && options.body != nullptr) {
    close(control);
    closefrom(options.descriptors.back() < 0 ? control : channel_descriptor + 1);
    (*options.body)();
  } else if (placed) {
    execve(options.program, options.arguments, options.environment);
  }
  slot.start_error = errno;
  _exit(127);
}

pid_t start_solver(const SupervisorOptions& options) {
  const pid_t supervisor = getpid();
  auto& error = options.budget->slot(options.member).start_error;
  if (options.body != nullptr) {
    const pid_t pid = fork();
    if (pid == 0) exec_solver(options, supervisor);
    if (pid < 0) error = errno;
    if (pid > 0) setpgid(pid, pid);  // We may kill its group before it has run at all.
    return pid;
  }
  error = EINPROGRESS;
  const pid_t pid = vfork();
  if (pid == 0) exec_solver(options, supervisor);
  if (pid < 0) error = errno;
  if (error == EINPROGRESS) error = 0;
  return pid;
}

int watch_children() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  return signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
}

/// Frees a killed process's memory in our own time slice, which is longer if it was niced.
void release_memory([[maybe_unused]] pid_t pid) {
#ifdef SYS_process_mrelease
  const Descriptor process(static_cast<int>(syscall(SYS_pidfd_open, pid, 0)));
  syscall(SYS_process_mrelease, process.get(), 0);
#endif
}

Seconds to_seconds(timeval time) {
  return std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_usec);
}

Seconds cpu_time(const rusage& usage) {
  return to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime);
}

class Supervisor {
 public:
  explicit Supervisor(const SupervisorOptions& options)
      : options_(options), budget_(*options.budget) {}

  void run() {
    if (options_.body != nullptr) inherited_ = resident(getpid()).own;
    termination_.started = Clock::now();
    solver_ = start_solver(options_);
    if (options_.descriptors.back() >= 0) close(channel_descriptor);
    const int start_error = budget_.slot(options_.member).start_error;
    if (start_error != 0) {
      end(ExitCause::NotStarted, start_error);
    } else {
      while (!check()) sleep();
    }
    if (solver_ > 0) kill(-solver_, SIGKILL);
    if (options_.outlived && solver_ > 0) termination_.cpu = Seconds(cpu_seconds(solver_));
    // The pages of a solver that is outlived live on in its forks.
    if (!options_.outlived || !budget_.slot(options_.member).spared) {
      budget_.set_memory(options_.member, {});
    }
    report();
    while (options_.outlived && !hung_up_) take_command();
    reap_all();
    record_usage();
    if (options_.temporary_file != nullptr) unlink(options_.temporary_file);
    report();
  }

 private:
  Seconds elapsed() const { return Clock::now() - termination_.started; }
  void report() const { send(control, &termination_, sizeof termination_, MSG_NOSIGNAL); }

  bool end(ExitCause cause, int code = 0) {
    termination_.cause = cause;
    termination_.code = code;
    termination_.wall = elapsed();
    return true;
  }

  /// Whether the run is over.
  bool check() {
    const bool exited = has_exited();
    if (!exited && (hung_up_ || elapsed() >= next_sample_)) sample();
    if (released_) return exited || (hung_up_ && end(ExitCause::Cancelled));
    if (options_.time && elapsed() >= *options_.time) return end(ExitCause::Timeout);
    if (exited) return true;
    if (command_ == SupervisorCommand::Release) release();
    if (released_) return false;
    if (budget_.is_out_of_cpu_time()) return end(ExitCause::CpuTimeout);
    if (budget_.must_kill(options_.member)) return end(ExitCause::Memout);
    demote_if_due();
    return (hung_up_ || command_ == SupervisorCommand::EndSolver) && end(ExitCause::Cancelled);
  }

  void release() {
    end(ExitCause::Released);
    termination_.cpu = tree_cpu_time();
    released_ = true;
    budget_.slot(options_.member).spared = true;
    demotion_.reset();
    resume();
    report();
  }

  /// Waits for one.
  void take_command() {
    SupervisorCommand command{};
    const ssize_t size = recv(control, &command, sizeof command, 0);
    if (size > 0) command_ = command;
    hung_up_ = size == 0 || (size < 0 && errno != EINTR);
  }

  /// By process group, since on Linux a process's id names only its first thread.
  void demote_if_due() {
    if (resume_at_ && elapsed() >= *resume_at_) resume();
    if (!demotion_ || elapsed() < demotion_->after) return;
    setpriority(PRIO_PGRP, static_cast<id_t>(solver_),
                getpriority(PRIO_PROCESS, 0) + demotion_->nice);
    if (demotion_->pause.count() > 0) {
      resume_at_ = elapsed() + demotion_->pause;
      kill(-solver_, SIGSTOP);
    }
    demotion_.reset();
  }

  void resume() {
    if (std::exchange(resume_at_, std::nullopt)) kill(-solver_, SIGCONT);
  }

  /// Reaps orphans on the way. The solver stays a zombie, so that its group's id is not reused.
  bool has_exited() {
    while (true) {
      siginfo_t child{};
      waitid(P_ALL, 0, &child, WEXITED | WSTOPPED | WNOHANG | WNOWAIT);
      if (child.si_pid == 0) return false;
      if (child.si_code == CLD_STOPPED) {
        termination_.was_stopped |= !resume_at_;
      } else if (child.si_pid == solver_) {
        return end(child.si_code == CLD_EXITED ? ExitCause::Exited : ExitCause::Signalled,
                   child.si_status);
      }
      const int change = child.si_code == CLD_STOPPED ? WSTOPPED : WEXITED;
      waitid(P_PID, static_cast<id_t>(child.si_pid), &child, change | WNOHANG);
    }
  }

  void sleep() {
    std::array<pollfd, 2> watched = {{{control, POLLIN, 0}, {children_.get(), POLLIN, 0}}};
    Seconds until = next_sample_;
    if (options_.time && !released_) until = std::min(until, *options_.time);
    if (demotion_) until = std::min<Seconds>(until, demotion_->after);
    if (resume_at_) until = std::min(until, *resume_at_);
    const timespec timeout = to_timespec(until - elapsed());
    ppoll(watched.data(), watched.size(), &timeout, nullptr);
    if (watched[0].revents != 0) take_command();
    signalfd_siginfo seen{};
    while (read(children_.get(), &seen, sizeof seen) > 0) continue;
  }

  /// Samples often while the run is young or near its limit, and otherwise every 50 ms.
  void sample() {
    const Resident memory = options_.may_fork ? tree_memory() : resident(solver_);
    if (!released_) budget_.set_memory(options_.member, without_inherited(memory));
    termination_.peak_memory = std::max({termination_.peak_memory, memory.total(), memory.peak});
    if (budget_.cpu_limit() && !released_) budget_.set_cpu_time(options_.member, tree_cpu_time());
    const Seconds safe(static_cast<double>(budget_.headroom()) / fastest_growth);
    const Seconds now = elapsed();
    next_sample_ = now + std::clamp(std::min(safe, now / 2), Seconds(0.004), Seconds(0.05));
  }

  /// Once the solver is 16 times as large as what it inherited, that counts twice.
  Resident without_inherited(Resident memory) const {
    if (inherited_ < large_inheritance || inherited_ < memory.own / 16) return memory;
    const std::uint64_t whole = resident(solver_).own;
    const std::uint64_t shared = whole - std::min(whole, private_bytes(solver_));
    // A tree's figure may have divided the shared pages already.
    memory.own = std::max(memory.own - std::min(memory.own, shared), whole - shared);
    return memory;
  }

  /// Parents are read before their children, so a child that is reaped meanwhile never counts
  /// twice.
  Seconds tree_cpu_time() const {
    if (!options_.may_fork) return Seconds(cpu_seconds(solver_));
    rusage orphans{};
    getrusage(RUSAGE_CHILDREN, &orphans);
    Seconds total = cpu_time(orphans);
    Descendants tree(first_descendant_);
    while (const pid_t pid = tree.next()) total += Seconds(cpu_seconds(pid));
    return total;
  }

  Resident tree_memory() {
    // Descendants have greater ids than ours, until the ids wrap around.
    if (newest_pid() < first_descendant_) first_descendant_ = 0;
    // Shares take a walk of the page tables, so they are read only where forks can share much.
    int large = 0;
    const Resident memory = sum_over_tree([&](pid_t pid) {
      const Resident one = resident(pid);
      large += one.own > 4 * megabyte ? 1 : 0;
      return one;
    });
    return large > 1 ? sum_over_tree(resident_share) : memory;
  }

  template <class Measure>
  Resident sum_over_tree(const Measure& measure) const {
    Resident memory;
    Descendants tree(first_descendant_);
    while (const pid_t pid = tree.next()) memory.add(measure(pid));
    return memory;
  }

  /// Whatever left the solver's process group is found through /proc, and becomes our child when
  /// its parent dies. So all is gone once we have no children.
  void reap_all() const {
    if (solver_ < 0) return;
    kill(solver_, SIGKILL);
    release_memory(solver_);
    waitpid(solver_, nullptr, 0);
    budget_.slot(options_.member).pid = 0;
    // The supervisors that outlive a solver are ending too, sooner than /proc could be read.
    const Seconds patience = options_.outlived ? elapsed() + Seconds(0.01) : Seconds();
    for (pid_t reaped = 0; (reaped = waitpid(-1, nullptr, WNOHANG)) >= 0;) {
      if (reaped > 0 || await_child(patience - elapsed())) continue;
      Descendants tree(0);
      while (const pid_t pid = tree.next()) kill(pid, SIGKILL);
      usleep(500);
    }
  }

  /// Whether some child has changed its state within that time.
  bool await_child(Seconds time) const {
    if (time <= Seconds()) return false;
    pollfd watched = {children_.get(), POLLIN, 0};
    const timespec timeout = to_timespec(time);
    ppoll(&watched, 1, &timeout, nullptr);
    signalfd_siginfo seen{};
    return read(children_.get(), &seen, sizeof seen) > 0;
  }

  /// A supervisor's children are exactly its run's processes, so RUSAGE_CHILDREN mixes nothing in.
  void record_usage() {
    termination_.reaped = true;
    // What outlives a solver has supervisors of its own, and a released one is off the clock.
    if (options_.outlived || released_) return;
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    termination_.cpu = cpu_time(usage);
    budget_.set_cpu_time(options_.member, termination_.cpu);
    // ru_maxrss starts from our own size. Above that it is the solver's, and exact.
    const auto largest = static_cast<std::uint64_t>(usage.ru_maxrss) << 10;
    if (largest > resident(getpid()).peak + megabyte) {
      termination_.peak_memory = std::max(termination_.peak_memory, largest);
    }
    // A spike between two samples breaks the limit as well.
    if (termination_.cause == ExitCause::Exited && termination_.peak_memory > budget_.limit()) {
      termination_.cause = ExitCause::Memout;
    }
    if (termination_.cause == ExitCause::Exited && budget_.is_out_of_cpu_time()) {
      termination_.cause = ExitCause::CpuTimeout;
    }
  }

  const SupervisorOptions& options_;
  Budget& budget_;
  Descriptor children_{watch_children()};
  std::optional<Demotion> demotion_ = options_.demotion;
  std::optional<Seconds> resume_at_;  // During a pause.
  std::uint64_t inherited_ = 0;
  pid_t solver_ = -1;
  pid_t first_descendant_ = getpid();
  Seconds next_sample_{0.002};  // Earlier, the program would not be loaded yet.
  bool hung_up_ = false;
  bool released_ = false;
  std::optional<SupervisorCommand> command_;
  Termination termination_;
};

}  // namespace

pid_t start_supervisor(const SupervisorOptions& options) {
  sigset_t all;
  sigset_t previous;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &previous);
  const pid_t pid = fork();
  if (pid == 0) {
    detach();
    arrange(options.descriptors);
    Supervisor(options).run();
    _exit(0);
  }
  // Our own group may be killed before it has run at all, as a preparer's is at the time limit.
  if (pid > 0) setpgid(pid, pid);
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  return checked(pid, "start a process");
}

}  // namespace ltlrace::portfolio
