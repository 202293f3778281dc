// The preparer's side of a race: it has read the formula, runs the passes, and forks the members.
//
// The forks need no `exec`, since the preparer never starts an SMT solver or oneTBB, and its only
// other thread sleeps until it exits.
#pragma once

#include <functional>

#include "portfolio/worker/message_board.h"
#include "portfolio/worker/protocol.h"
#include "portfolio/worker/reply.h"

namespace ltlrace::portfolio {

/// Makes `ps` show this process as the worker for the request, as far as that fits in the place of
/// its arguments. That tells forks apart.
void show_as_worker(const std::string& request);

struct ForkServer {
  /// Called in the preparer.
  std::function<void(const Request&)> run_passes;
  /// Called in the preparer, after that. It gives a checked verdict, or just the cause of none.
  std::function<Reply(const Request&)> attempt;
  /// Called in a member, which it ends.
  std::function<void(const Request&, const Replier&, Mailbox&)> search;

  /// Carries out the orders on the channel, and ends the process when that is closed.
  [[noreturn]] void serve(int budget_id, const Replier& replier) const;
};

}  // namespace ltlrace::portfolio
