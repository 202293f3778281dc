#include "portfolio/process/stop.h"

#include <poll.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <algorithm>

namespace ltlrace::portfolio {

timespec to_timespec(Seconds time) {
  const auto nanoseconds = static_cast<std::int64_t>(std::max(time.count(), 0.0) * 1e9);
  return {nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
}

Stop::Stop(const Stop* outer)
    : timer_(checked(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC), "create a timer")) {
  if (outer != nullptr) descriptors_ = outer->descriptors_;
  descriptors_.push_back(timer_.get());
}

void Stop::request(Seconds delay) const {
  if (requested()) return;  // Setting the timer again would make it unreadable.
  // A zero time would disarm the timer.
  const itimerspec once = {{}, to_timespec(std::max(delay, Seconds(1e-8)))};
  timerfd_settime(timer_.get(), 0, &once, nullptr);
  if (delay == Seconds()) wait(Seconds(1));  // So that `requested` is true on return.
}

bool Stop::wait(Seconds time) const {
  std::vector<pollfd> watched;
  watched.reserve(descriptors_.size());
  for (const int fd : descriptors_) watched.push_back({fd, POLLIN, 0});
  const timespec timeout = to_timespec(time);
  return ppoll(watched.data(), watched.size(), &timeout, nullptr) > 0;
}

Interrupt::Interrupt() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  struct sigaction hangup {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // Under nohup, carry on.
  signals_ =
      Descriptor(checked(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "catch signals"));
  stop_.descriptors_.push_back(signals_.get());
  pthread_sigmask(SIG_BLOCK, &signals, &previous_);
}

Interrupt::~Interrupt() {
  signalfd_siginfo handled{};
  while (read(signals_.get(), &handled, sizeof handled) > 0) continue;
  pthread_sigmask(SIG_SETMASK, &previous_, nullptr);
}

}  // namespace ltlrace::portfolio
