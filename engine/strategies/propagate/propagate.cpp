// Walks along the trace, substituting forced values and folding constants. In each state it first
// supposes that the trace ends there, which propagation mostly refutes at once, and then that it
// goes on. The solver sees only what stayed open, and only for the states that could be the last.
//
// Every step keeps exactly the traces that get this far. So once none does, or the states start to
// repeat, and every ending before has been refuted, there is no model.
#include "engine/search/exchange.h"
#include "engine/smt/smtlib.h"
#include "engine/strategies/propagate/run.h"

namespace ltlrace {
namespace {

/// A run that never ends would fill the memory within seconds, at the cost of the rest of a race.
constexpr std::size_t memory_limit = std::size_t{1} << 30;
constexpr std::size_t many_endings = 16;

/// When to ask the solver. Each query starts afresh, so their states must grow geometrically.
class Schedule {
 public:
  /// An ending waits a little: the first that bounds allow is the hardest to meet or to refute.
  /// It waits longer while another member claims that none can be met. That only puts the query
  /// off, and not for long, so a false claim loses no ending.
  bool endings_due(const Task& task, std::size_t state, std::optional<std::size_t> first) const {
    if (!first) return false;
    const std::size_t due = std::max(*first + *first / 16, next_query_);
    return state >= due && state >= std::min(claimed_refuted(task), 2 * due + 2);
  }
  void endings_failed(std::size_t state) {
    if (next_query_ == 0) next_reachability_ = state;
    next_query_ = 2 * state + 2;
  }
  /// Whether to ask if any trace gets as far as this at all.
  bool reachability_due(std::size_t state) {
    if (state < next_reachability_) return false;
    next_reachability_ = 4 * state;
    return true;
  }

 private:
  std::size_t next_query_ = 0;
  std::size_t next_reachability_ = 8192;
};

/// A model that is twice as long is often easier to find than many endings are to refute. So of
/// many new ones only the last is tried, and the others wait for the next round, if there is one.
/// The first `deferred` endings have waited already.
Outcome ask_solver(propagation::Run& run, std::size_t deferred, bool may_wait) {
  if (run.endings() - deferred < many_endings) return run.decide_endings(run.endings());
  if (std::optional<Witness> witness = run.try_last_ending()) {
    return Outcome::sat(std::move(*witness));
  }
  return run.decide_endings(may_wait ? deferred : run.endings());
}

Outcome ends_by(std::size_t state) {
  return Outcome::unsat("no trace ends by state " + std::to_string(state) + " or goes on past it",
                        Proof::bounded(state + 2));
}

}  // namespace

Outcome run_propagate(Task& task, const TransitionSystem& system, const Options& options) {
  propagation::Run run(task, system, options);
  const bool cycles = options.on("cycles");
  Schedule schedule;
  std::optional<Outcome> undecided;  // Some ending is neither met nor refuted.
  std::optional<Outcome> otherwise;  // The outcome if no ending so far can be met.
  std::size_t deferred = 0;
  while (true) {
    const std::size_t state = run.state();
    if (std::optional<Witness> witness = run.try_to_end(true)) {
      return Outcome::sat(std::move(*witness));
    }
    if (!run.advance()) {
      otherwise = ends_by(state);
    } else if (cycles && run.repeats()) {
      otherwise = Outcome::unsat("the forced values repeat by state " + std::to_string(state + 1) +
                                 ", and the trace can never end");
    } else if (!task.allows(state + 1)) {
      otherwise = Outcome::bound_reached(*task.bound);
    } else if (run.bytes() > memory_limit) {
      otherwise = Outcome::unknown(UnknownCause::Incomplete,
                                   "no model of at most " + std::to_string(state + 1) +
                                       " states, and a longer trace would take over 1 GB");
    }
    if (otherwise || schedule.endings_due(task, state, run.first_ending())) {
      Outcome found = ask_solver(run, deferred, !otherwise);
      deferred = run.endings();
      if (found.verdict == Verdict::Sat) return found;
      if (found.verdict == Verdict::Unknown) undecided = found;
      schedule.endings_failed(state);
    }
    if (!otherwise && !run.first_ending() && schedule.reachability_due(state + 1) &&
        run.is_unreachable()) {
      otherwise = ends_by(state);
    }
    if (otherwise) return undecided ? std::move(*undecided) : std::move(*otherwise);
  }
}

std::string encode_propagate(Task& task, const TransitionSystem& system, const Options& options) {
  propagation::Run run(task, system, options);
  do {
    run.try_to_end(false);
  } while (task.allows(run.state() + 1) && run.advance());
  return smtlib_script(run.endings_query());
}

}  // namespace ltlrace
