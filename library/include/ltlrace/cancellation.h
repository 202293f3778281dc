// Stopping a call from another thread.
#pragma once

#include <memory>

namespace ltlrace::v1 {

/// A request to stop, which its copies share. Give one to any number of calls in their options.
/// Once it is made, each of them, and each later one, answers Unknown with Cause::Cancelled, unless
/// it has its answer already. A call whose result has no cause throws Failure.
class Cancellation {
 public:
  Cancellation();
  // Moving copies, so that no Cancellation is ever empty.
  Cancellation(const Cancellation&) = default;
  Cancellation& operator=(const Cancellation&) = default;
  ~Cancellation() = default;

  /// From any thread, but not from a signal handler.
  void cancel() const;
  bool cancelled() const;

 private:
  friend struct CancellationAccess;
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace ltlrace::v1
