// The process that reads a race's formula and runs the passes, once, and then forks the members.
// Each member still has a supervisor of its own, so it lives on if the preparer is killed.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "portfolio/race/member.h"

namespace ltlrace::portfolio {

/// A call that waits gives up when `stop` is requested, or the preparer ends. It then does no more.
class Preparer {
 public:
  /// Starts it, under the race's limits. `budget` is the context's, and attachable.
  Preparer(const RaceContext& context, std::shared_ptr<Budget> budget);
  Preparer(const Preparer&) = delete;
  Preparer& operator=(const Preparer&) = delete;
  /// Kills all that it has forked too.
  ~Preparer();

  /// Waits until the formula is read. The reply has its `info`, or says why not.
  const Reply& read(const Stop& stop);
  /// Waits until the passes for this request have run. With `attempt`, the preparer then tries the
  /// request itself for a moment, and this gives its reply.
  std::optional<Reply> run_passes(const Request& request, bool attempt, const Stop& stop);
  /// For the Launch of a worker. If the preparer can no longer fork it, it starts on its own.
  Launch::Delegate forking(std::size_t position);
  /// Ends it, but not its forks, and returns what it has used itself.
  Usage finish();

  /// For the log of a member that never started, as it waited for the preparer in vain.
  std::shared_ptr<const Transcript> transcript(Transcript start);
  /// Whether this program stood still while the members waited for the preparer.
  bool was_paused() const { return paused_; }

 private:
  Process start(const RaceContext& context);
  Reply await_reply(const Stop* stop);
  /// Nothing if it has failed.
  std::optional<Reply> carry_out(const Order& order, std::span<const int> descriptors,
                                 const Stop* stop);

  std::shared_ptr<Budget> budget_;
  bool wait_for_cleanup_;
  Descriptor channel_;
  Process process_;
  std::optional<Reply> reading_;
  bool usable_ = true;
  bool paused_ = false;
  std::uint64_t peak_memory_ = 0;
};

}  // namespace ltlrace::portfolio
