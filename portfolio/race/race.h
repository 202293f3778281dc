// The race: members run side by side as processes, and the first verdict wins.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "portfolio/race/member.h"

namespace ltlrace::portfolio {

struct Result {
  /// The winner's. Without a winner, the reasons of all. It has no effort if several could run.
  Reply reply;
  /// Empty without a verdict.
  std::string winner = {};
  /// Wall time until the winner's answer, the CPU time of all, and their greatest total memory.
  /// Each includes the preparation, once.
  Usage usage = {};
  /// Those that started, in that order. The winner's witness is in `reply` alone.
  std::vector<MemberResult> members = {};
  /// The winner's, with Setup::defer_model, unless it came at once and is in `reply`.
  std::shared_ptr<ModelStream> model = {};
};

/// What the caller of a race does once the formula has been read.
struct OnReading {
  std::function<void(const FormulaInfo&)> notify = {};
  /// Gives the members, in place of the plan. None can then start before.
  std::function<Plan(const FormulaInfo&)> choose = {};
};

/// The limits hold for the race as a whole: when its memory runs out, the largest member goes. A
/// member that fails drops out, and the next waiting one starts. A provisional answer gives the
/// others as long again, and at least a second, to do better. If two members' verdicts differ, the
/// status is Wrong.
///
/// Several workers share one Preparer. If it fails in the passes or later, each starts on its own.
///
/// Each member is watched by a oneTBB task that needs a thread of its own. If the program has
/// capped oneTBB's threads, the members still run and keep their limits, but a win may be seen
/// late.
Result race(const Plan& plan, const Query& query, const Setup& setup,
            const OnReading& on_reading = {});

}  // namespace ltlrace::portfolio
