// The step of k-induction, strengthened by more and more invariants as the depth grows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/invariants/schedule.h"
#include "engine/invariants/shared.h"
#include "engine/search/inductive_step.h"
#include "engine/search/path.h"

namespace ltlrace {

struct StepOptions {
  InvariantOptions invariants;
  bool simple_path = true;
};

class StrengthenedStep {
 public:
  /// The system may have more runs than the problem has models.
  StrengthenedStep(Task& task, TransitionSystem system, const StepOptions& options);
  StrengthenedStep(const StrengthenedStep&) = delete;
  StrengthenedStep& operator=(const StrengthenedStep&) = delete;

  const TransitionSystem& system() const { return system_; }

  /// Given that no model has `depth` states or fewer, says how it follows that there is none at
  /// all, if it can. The depth must rise from call to call. The work is bounded for each depth.
  std::optional<Outcome> prove(std::size_t depth);

 private:
  struct Attempt {
    Template shape;
    std::size_t due;  // The depth that it waits for.
    std::uint64_t scale = 1;
  };

  /// An invariant that a search has given.
  struct Found {
    Template shape;
    Scope scope;
    Term invariant;
  };

  InductiveStep::OpenPath paths_within(Term invariant);
  bool strengthen(Attempt& attempt);
  bool holds_with_shared();
  bool excludes_last_states(Term invariant);
  std::optional<Outcome> proof();

  Task& task_;
  TermStore& store_;
  TransitionSystem system_;
  StepOptions options_;
  std::size_t depth_ = 0;
  InductiveStep step_;
  SharedInvariants shared_;
  Term taken_ = store_.boolean(true);  // From those.
  std::vector<Attempt> attempts_;
  Term invariant_;
  std::vector<Found> found_;  // The conjuncts of `invariant_`.
};

}  // namespace ltlrace
