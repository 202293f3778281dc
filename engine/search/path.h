// A growing path of a transition system's states, in a solver of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/search/bounded_search.h"
#include "engine/search/fresh_solver.h"
#include "engine/system/unroll.h"

namespace ltlrace {

struct PathOptions {
  /// The resource units that each query may take, or 0 for no limit.
  std::uint64_t budget = 0;
  Solving solving = Solving::Incremental;
  /// The simple-path constraint: no state is subsumed by an earlier one. A shortest run meets it.
  bool simple = false;
};

class Path : public Unrolling {
 public:
  /// A path with no state yet, which begins where a run does. The system must outlive it.
  static Path from_start(Task& task, const TransitionSystem& system,
                         const PathOptions& options = {});
  /// One that begins anywhere later, and satisfies `invariant` and the minimality constraint
  /// throughout.
  static Path from_anywhere(Task& task, const TransitionSystem& system, Term invariant,
                            const PathOptions& options);

  std::size_t states() const override { return states_; }
  void extend() override;
  /// Constrains the newest state.
  void require(Term formula) { solver_->add(unroller_.at(formula, states_ - 1)); }

  /// Whether the newest state can be the last of a run. A path from the start need not be simple
  /// for that, since any run is a model.
  Verdict can_end() override;
  /// Whether it can have a successor.
  Verdict can_go_on();
  /// After Sat from `can_end` on a path from the start.
  Witness witness() override;
  Solver& solver() override { return *solver_; }

 private:
  Path(Task& task, const TransitionSystem& system, Term first, Term each,
       std::unique_ptr<Solver> solver, bool simple);

  Verdict check_simple_path(Term goal);
  bool forbid_loops();
  std::vector<Value> values(const std::vector<Term>& variables, std::size_t state);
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
  bool from_start_ = false;
  std::size_t states_ = 0;
};

/// The SMT-LIB script that is satisfiable if and only if the system has a run within the bound.
std::string encode_paths(Task& task, const TransitionSystem& system);

}  // namespace ltlrace
