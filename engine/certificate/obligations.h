// What must be shown for an invariant to prove that a formula has no model.
#pragma once

#include <array>
#include <functional>

#include "engine/certificate/tableau.h"

namespace ltlrace::certificate {

/// The most states that an induction may assume.
inline constexpr std::int64_t max_depth = 4'096;

/// The claim is that, in a model, every position satisfies the invariant and has a successor. No
/// finite word does.
struct Certificate {
  /// Over the constants of a tableau, at any offsets from the position of which it speaks.
  Term invariant;
  /// The k of the k-induction by which the claim is proved. At least 1.
  std::int64_t depth = 1;
};

/// The base case and the inductive step, each as formulas that must be unsatisfiable together.
using Obligations = std::array<std::vector<Term>, 2>;

/// `invariant_at` gives the certificate's invariant, or a name for it, at an offset.
Obligations obligations(Tableau& tableau, std::int64_t depth,
                        const std::function<Term(std::int64_t)>& invariant_at);

}  // namespace ltlrace::certificate
