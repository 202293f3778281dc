// Z3's Spacer, asked whether a transition system can reach a final state.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/smt/solver.h"

namespace ltlrace {

/// Its formulas hold only Bool, Int and Real, linear arithmetic, and no quantifier. Any leaf that
/// is not carried, and its Next, is free in each of them.
struct HornSystem {
  /// Variables, and the Constants, which every step keeps.
  std::vector<Term> carried;
  Term initial;
  /// Over one state and, through Next, the following one.
  Term step;
  Term final;
};

struct SpacerLimits {
  std::uint64_t budget = 0;  // Resource units, or 0 for no limit.
  std::optional<std::size_t> steps;
};

/// Spacer's word, which nothing has checked.
struct SpacerClaim {
  /// Sat if a final state can be reached.
  Verdict verdict = Verdict::Unknown;
  /// For Unsat: over the carried leaves.
  Term invariant;
  /// For Sat: a path has at most this many states.
  std::size_t states = 0;
  /// For Unknown.
  std::string reason;
};

/// Throws Unsupported if the invariant is not one of our terms.
SpacerClaim ask_spacer(TermStore& store, Effort& effort, const HornSystem& system,
                       const SpacerLimits& limits);

}  // namespace ltlrace
