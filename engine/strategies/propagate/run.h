// The one symbolic run that stands for all traces of a formula, and the queries about it.
#pragma once

#include <optional>
#include <vector>

#include "engine/propagation/propagator.h"
#include "engine/propagation/trace_values.h"
#include "engine/search/task.h"
#include "engine/strategies/options.h"

namespace ltlrace::propagation {

/// A trace reaches the current state if and only if its unknowns satisfy the residual formula: what
/// propagation left open on the way. An ending is a state in which propagation could not rule out
/// that the trace stops. Endings wait until the solver is asked about them, all at once.
class Run {
 public:
  Run(Task& task, const TransitionSystem& system, const Options& options);

  std::size_t state() { return propagator_.window().state(); }
  /// Notes the current state as an ending, if it is one. With `greedily`, it also tries to finish a
  /// witness there without a solver, after which the run is over.
  std::optional<Witness> try_to_end(bool greedily);
  /// Moves to the next state. False if no trace gets there.
  bool advance();
  /// Whether the state is one that came before, with no ending since. Then none will ever come.
  bool repeats();
  /// Whether the solver finds that no trace reaches the current state.
  bool is_unreachable();

  /// The state of the first ending that waits.
  std::optional<std::size_t> first_ending() const;
  std::size_t endings() const { return endings_.size(); }
  /// Satisfiable if and only if a model stops in one of the endings that wait.
  std::vector<Term> endings_query() { return query_for(endings_); }
  /// Asks that of the first `count`, which then no longer wait. UNSAT means that no model stops
  /// there. After SAT, the run is over.
  Outcome decide_endings(std::size_t count);
  /// Looks for some models that stop in the last ending. After SAT, the run is over.
  std::optional<Witness> try_last_ending();

  /// About how much memory the run takes.
  std::size_t bytes() const;

 private:
  struct Ending {
    std::size_t state;
    std::size_t reached_by;  // How many entries of the residual lead there.
    Obligations condition;
    Snapshot values;
  };

  bool propagate(Obligations& obligations);
  bool try_greedily();
  std::vector<Term> query_for(std::span<const Ending> endings);
  Outcome decide(const std::vector<Term>& query, std::span<const Ending> endings);
  Term goes_on(const Ending& ending, std::span<const Ending> among);

  Task& task_;
  TermStore& store_;
  const TransitionSystem& system_;
  bool probing_;
  bool greedy_;
  Propagator propagator_;
  TraceValues values_;
  std::vector<Obligations> residual_;  // One entry for each state that left anything open.
  std::vector<Ending> endings_;
  std::uint64_t greedy_effort_ = 0;
  std::optional<Snapshot> checkpoint_;  // An earlier state, to compare the current one with.
  std::size_t next_checkpoint_ = 1;
};

}  // namespace ltlrace::propagation
