// Z3's Spacer, asked for a solution of linear constrained Horn clauses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "engine/smt/solver.h"

namespace ltlrace {

/// `premise & constraint -> conclusion`, for all values of its leaves and of their Next.
struct HornClause {
  /// True, or a predicate applied to leaves.
  Term premise;
  /// Only Bool, Int and Real, linear arithmetic, and no quantifier.
  Term constraint;
  /// False, or a predicate applied to leaves and their Next.
  Term conclusion;
};

struct SpacerLimits {
  std::uint64_t budget = 0;  // Resource units, or 0 for no limit.
  std::optional<std::size_t> steps;
};

/// Spacer's word, which nothing has checked.
struct SpacerClaim {
  /// Sat if False can be derived, and Unsat if the clauses have a solution.
  Verdict verdict = Verdict::Unknown;
  /// For Unsat: what the solution makes of each predicate that was asked for.
  std::vector<Term> invariants;
  /// For Sat: a derivation has at most this many predicates.
  std::size_t states = 0;
  /// For Unknown.
  std::string reason;
};

/// Each of `wanted` is the premise of a clause. Throws Unsupported if its solution is not one of
/// our terms.
SpacerClaim ask_spacer(TermStore& store, Effort& effort, std::span<const HornClause> clauses,
                       std::span<const Term> wanted, const SpacerLimits& limits);

}  // namespace ltlrace
