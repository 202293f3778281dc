// The step of k-induction, and the schedule by which invariants are sought to strengthen it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/invariants/search.h"
#include "engine/search/path.h"

namespace ltlrace {

class InductiveStep {
 public:
  /// The system, which must outlive the step, may have more runs than the problem has models.
  InductiveStep(Task& task, const TransitionSystem& system);

  /// Given that no model has `depth` states or fewer, says how it follows that there is none at
  /// all, if it can. The depth must rise from call to call. The work is bounded for each depth.
  std::optional<Outcome> prove(std::size_t depth);

 private:
  struct Attempt {
    const Template* shape;
    std::size_t due;  // The depth that it waits for.
    std::uint64_t scale = 1;
  };

  /// An invariant that a search has given.
  struct Found {
    const Template* shape;
    Scope scope;
    Term invariant;
  };

  Path step_path(Term invariant);
  Verdict check_step(Path& path) const;
  bool step_holds();
  bool strengthen(Attempt& attempt);
  bool excludes_last_states(Term invariant);
  std::optional<Outcome> holds_from_here_on(const Template& shape, std::uint64_t scale);
  std::optional<Outcome> proof();
  std::optional<Outcome> rechecked(std::string description, Term later);

  Task& task_;
  TermStore& store_;
  const TransitionSystem& system_;
  std::size_t depth_ = 0;
  std::optional<Path> step_;
  std::uint64_t step_scale_ = 1;
  std::size_t step_due_ = 0;
  std::vector<Attempt> attempts_;
  Term invariant_;
  std::vector<Found> found_;  // The conjuncts of `invariant_`.
};

}  // namespace ltlrace
