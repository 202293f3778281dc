// One member of a race while it runs: how it is started, and what its end means.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "portfolio/process/process.h"
#include "portfolio/race/plan.h"
#include "portfolio/worker/query.h"

namespace ltlrace::portfolio {

/// Where, and within what, a race runs.
struct Setup {
  /// The `ltlrace` program, which is the worker.
  std::string program;
  Limits limits = {};
  /// The processors that the members share. Empty for all.
  std::vector<int> cores = {};
  /// Cancels the race, if given.
  const Stop* stop = nullptr;
  /// Whether to wait until killed members are gone, however long it takes to free their memory.
  /// Otherwise CPU times are unknown, and supervisors may stay as zombies until this program exits.
  bool wait_for_cleanup = true;
};

struct MemberResult {
  std::string name;
  Reply reply;
  Usage usage;
  /// A verdict that it gave in full, even if it was killed before it could exit.
  std::optional<Status> stated_verdict;
  /// Whether a signal that was not ours ended it.
  bool signalled = false;
  /// Whether this program was paused meanwhile, so that the times and the status may be false.
  bool parent_paused = false;
};

/// What all members of a race share.
struct RaceContext {
  const Query& query;
  const Setup& setup;
  /// Holds the query's text.
  std::string formula_path;
  Budget& budget;
};

class RunningMember {
 public:
  /// Starts it. A Config without a strategy only parses.
  RunningMember(const Member& member, std::size_t position, const RaceContext& context,
                std::optional<Seconds> time);

  MemberResult wait(const Stop& stop);

 private:
  MemberResult wait_for_worker(const Stop& stop);
  MemberResult wait_for_outside_solver(const OutsideSolver& solver, const Stop& stop);
  Reply failure(const Termination& termination) const;

  const Member& member_;
  const RaceContext& context_;
  Process process_;
};

/// The path of the program that is running, even if its file has been replaced since.
std::string this_program();
/// The `ltlrace` program, for a host that is not that program. It is the first that exists of:
/// $LTLRACE_WORKER, `hints`, `ltlrace` beside the host, and `ltlrace` on PATH. Throws InputError if
/// there is none, or the variable names none.
std::string find_worker(std::vector<std::string> hints = {});

}  // namespace ltlrace::portfolio
