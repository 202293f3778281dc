// The race: members run side by side as processes, and the first verdict wins.
#pragma once

#include <string>
#include <vector>

#include "portfolio/race/member.h"

namespace ltlrace::portfolio {

struct Result {
  /// The winner's. Without a winner, the reasons of all. It has no effort if several could run.
  Reply reply;
  /// Empty without a verdict.
  std::string winner = {};
  /// Wall time until the winner's exit, the CPU time of all, and their greatest total memory.
  Usage usage = {};
  /// Those that started, in that order. The winner's witness is in `reply` alone.
  std::vector<MemberResult> members = {};
};

/// The limits hold for the race as a whole: when its memory runs out, the largest member goes. A
/// member that fails drops out, and the next waiting one starts. A provisional answer gives the
/// others as long again, and at least a second, to do better. If two members' verdicts differ, the
/// status is Wrong.
///
/// Each member is watched by a oneTBB task that needs a thread of its own. If the program has
/// capped oneTBB's threads, the members still run and keep their limits, but a win may be seen
/// late.
Result race(const Plan& plan, const Query& query, const Setup& setup);

}  // namespace ltlrace::portfolio
