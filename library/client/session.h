// The caller's end of a worker, which makes the calls in its stead.
#pragma once

#include <sys/types.h>
#include <unistd.h>

#include <functional>
#include <optional>
#include <string>

#include "library/interface/wire.h"
#include "portfolio/process/descriptor.h"
#include "portfolio/process/limits.h"

namespace ltlrace::library {

/// Control::worker, or else the one that belongs to this library. Throws v1::Error.
std::string find_worker(const std::string& chosen);

struct CallLimits {
  std::optional<v1::Seconds> time = {};
  /// How long a worker that is asked to stop may take to wind up, before it is killed.
  v1::Seconds grace{1};
};

class Session {
 public:
  /// Starts the worker.
  explicit Session(const std::string& program);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  /// Waits until the worker has gone, which it does only after all that it started.
  ~Session();

  /// The Return of the function of that name, whose last argument is `control`. Nothing if the call
  /// was cancelled or failed: see `failure`. Throws v1::Error, and whatever a callback throws.
  template <class... Arguments>
  std::optional<Wire> call(const char* name, const v1::Control& control, const CallLimits& limits,
                           const Arguments&... arguments) {
    channel_.callbacks.clear();
    Wire request(channel_, MessageKind::Call);
    put(request, std::string(name), arguments..., control);
    return exchange(request, control, limits);
  }

  const v1::Failure& failure() const { return failure_.value(); }
  /// Whether the worker has been asked to stop, and so takes no further call.
  bool was_stopped() const { return stop_cause_.has_value(); }

 private:
  using Clock = portfolio::Clock;

  Session(const std::string& program, portfolio::Descriptor their_socket);
  std::optional<Wire> exchange(const Wire& request, const v1::Control& control,
                               const CallLimits& limits);
  /// Runs the callbacks that come before it.
  Wire await_reply();
  void wait(short events);
  /// Does what is due: a cancellation, the limit, the end of the grace, or Control::on_wait.
  void attend();
  void ask_to_stop(v1::Cause cause);
  bool has_exited() const;
  /// Waits for the worker's exit, and returns its status as `waitpid` gives it, if that is known.
  std::optional<int> reap();
  v1::Failure failure_of_lost_worker();

  portfolio::Descriptor socket_, lifeline_, errors_, wake_;
  Channel channel_;
  pid_t worker_ = 0;
  /// A fork of the caller has a copy of this object, but no worker.
  pid_t owner_ = getpid();
  std::optional<v1::Failure> failure_;

  // Of the current call.
  const v1::Control* control_ = nullptr;
  CallLimits limits_;
  Clock::time_point started_, ticked_, stopped_;
  std::optional<v1::Cause> stop_cause_;
};

}  // namespace ltlrace::library
