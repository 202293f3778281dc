// Invariants, guessed and then proved.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "engine/invariants/candidate.h"
#include "engine/search/task.h"
#include "engine/system/transition_system.h"

namespace ltlrace {

/// One kind of invariant to look for.
struct Template {
  std::string_view name;
  Partition partition;
  Domain domain;
  Congruences congruences;
  /// Whether each sample is pushed as far as it goes in each direction, for the best bounds.
  /// For Quadratic: whether it takes the forms that are linear in some variable.
  bool tight = false;
};

/// Stands for candidates that come from elsewhere.
inline constexpr Template given_template{"from another member", Partition::None, Domain::Atoms,
                                         Congruences::On};

struct Scope {
  /// Holds in every state of every minimal run but the first.
  Term known;
  /// The work is bounded in proportion to this.
  std::uint64_t scale = 1;
};

struct InvariantResult {
  /// Holds in every state of a minimal run but the first. It may be just True.
  Term invariant;
  /// Whether the search ran out of work, so that more might find a stronger one.
  bool cut_short = false;
};

/// Whether the template can find anything that a plainer one cannot.
bool applies(const Task& task, const TransitionSystem& system, const Template& shape);

/// Looks for an invariant that is inductive given what is known.
InvariantResult find_invariant(Task& task, const TransitionSystem& system, const Template& shape,
                               const Scope& scope);

/// The conjunction of the most candidates that are inductive together, given what is known. It is
/// True if that takes more than a few queries.
Term inductive_part(Task& task, const TransitionSystem& system, const Scope& scope,
                    std::vector<Term> candidates);

/// Asks a new solver whether what `find_invariant` gave is inductive. False if that gives no
/// answer. Throws std::logic_error if it is not.
bool recheck_invariant(Task& task, const TransitionSystem& system, const Template& shape,
                       const Scope& scope, Term invariant);

}  // namespace ltlrace
