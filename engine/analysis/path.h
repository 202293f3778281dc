// A growing path of a machine's states, in a solver of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/analysis/minimality.h"
#include "engine/system/unroll.h"

namespace ltlrace {

class Path {
 public:
  /// A path with no state yet, which begins where a model does.
  static Path from_start(Task& task, const Machine& machine);
  /// One that begins anywhere later, and satisfies `invariant` throughout. Each query on it may
  /// take `budget` units.
  static Path from_anywhere(Task& task, const Machine& machine, Term invariant,
                            std::uint64_t budget);

  std::size_t states() const { return states_; }
  void extend();
  /// Constrains the newest state.
  void require(Term formula) { solver_->add(unroller_.at(formula, states_ - 1)); }

  /// Whether the newest state can be the last of a model.
  Verdict can_end();
  /// The same, or whether it can have a successor, on a path without a detour. A detour leads to a
  /// state that is no better than an earlier one, so a shortest model has none.
  Verdict can_end_directly();
  Verdict can_go_on_directly();

  /// After Sat from `can_end` on a path from the start.
  Witness witness();
  std::string reason_unknown() { return solver_->reason_unknown(); }

 private:
  Path(Task& task, const Machine& machine, Term first, Term each, std::uint64_t budget);

  Verdict check_directly(Term goal);
  bool forbid_detours();
  std::vector<Number> values(const std::vector<Term>& variables, std::size_t state);
  Term detour(std::size_t from, std::size_t to);
  Term at(Term variable, std::size_t state) { return store_->stepped(variable.symbol(), state); }

  TermStore* store_;
  const Machine* machine_;
  Unroller unroller_;
  Term each_;
  std::vector<Term> data_;  // What must be equal at the two ends of a detour.
  std::unique_ptr<Solver> solver_;
  std::size_t states_ = 0;
};

}  // namespace ltlrace
