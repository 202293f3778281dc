// A request to stop, which any thread can make and `poll` can wait for.
#pragma once

#include <signal.h>

#include <vector>

#include "portfolio/process/descriptor.h"
#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

class Stop {
 public:
  /// It is also requested whenever `outer` is.
  explicit Stop(const Stop* outer = nullptr);
  Stop(const Stop&) = delete;
  Stop& operator=(const Stop&) = delete;

  /// Takes effect after `delay`. A later call replaces a request that has not taken effect yet.
  void request(Seconds delay = {}) const;
  bool requested() const { return wait({}); }
  /// Sleeps until it is requested, or for `time`. Returns whether it is.
  bool wait(Seconds time) const;
  /// One of these is readable if and only if it is requested.
  const std::vector<int>& descriptors() const { return descriptors_; }

 private:
  friend class Interrupt;
  Descriptor timer_;
  std::vector<int> descriptors_;
};

/// While it lives, SIGINT, SIGTERM and SIGHUP request its stop instead of ending the program.
/// Make it before any thread starts, since only later threads inherit its signal mask.
class Interrupt {
 public:
  Interrupt();
  ~Interrupt();

  const Stop& stop() const { return stop_; }

 private:
  Stop stop_;
  Descriptor signals_;
  sigset_t previous_{};
};

/// For ppoll and timerfd. Negative times become zero.
timespec to_timespec(Seconds time);

}  // namespace ltlrace::portfolio
