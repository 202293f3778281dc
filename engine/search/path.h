// A growing path of a transition system's states, in a solver of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/search/bounded_search.h"
#include "engine/system/unroll.h"

namespace ltlrace {

class Path : public Unrolling {
 public:
  /// A path with no state yet, which begins where a run does. The system must outlive it. Each
  /// query on it may take `budget` units, unless that is 0.
  static Path from_start(Task& task, const TransitionSystem& system, std::uint64_t budget = 0);
  /// One that begins anywhere later, and satisfies `invariant` and the minimality constraint
  /// throughout. Each query on it may take `budget` units.
  static Path from_anywhere(Task& task, const TransitionSystem& system, Term invariant,
                            std::uint64_t budget);

  std::size_t states() const override { return states_; }
  void extend() override;
  /// Constrains the newest state.
  void require(Term formula) { solver_->add(unroller_.at(formula, states_ - 1)); }

  /// Whether the newest state can be the last of a run.
  Verdict can_end() override;
  /// The same, or whether it can have a successor, under the simple-path constraint: no state is
  /// subsumed by an earlier one. A shortest run is a simple path. The option `simple-path` turns
  /// the constraint off.
  Verdict simple_path_can_end();
  Verdict simple_path_can_go_on();

  /// After Sat from `can_end` on a path from the start.
  Witness witness() override;
  Solver& solver() override { return *solver_; }

 private:
  Path(Task& task, const TransitionSystem& system, Term first, Term each,
       std::unique_ptr<Solver> solver);

  Verdict check_simple_path(Term goal);
  bool forbid_loops();
  std::vector<Number> values(const std::vector<Term>& variables, std::size_t state);
  Term loop(std::size_t from, std::size_t to);
  Term at(Term variable, std::size_t state) { return store_->stepped(variable.symbol(), state); }

  TermStore* store_;
  const TransitionSystem* system_;
  Unroller unroller_;
  Term each_;
  std::vector<Term> requests_;
  std::vector<Term> data_;  // What must be equal at the two ends of a loop.
  std::unique_ptr<Solver> solver_;
  bool simple_;
  std::size_t states_ = 0;
};

/// The SMT-LIB script that is satisfiable if and only if the system has a run within the bound.
std::string encode_paths(Task& task, const TransitionSystem& system);

}  // namespace ltlrace
