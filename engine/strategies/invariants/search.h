// Invariants, guessed and then proved.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/strategies/invariants/guess.h"
#include "engine/strategies/machine/machine.h"

namespace ltlrace {

/// One kind of invariant to look for.
struct Recipe {
  std::string_view name;
  Split split;
  Wealth wealth;
  Grid grid;
};

struct Finding {
  /// Holds in every state of every thrifty run but the first. It may be just True.
  Term invariant;
  /// Whether the search ran out of work, so that more might find a stronger one.
  bool cut_short = false;
};

/// Whether the recipe can find anything that a plainer one cannot.
bool applies(TermStore& store, const Machine& machine, const Recipe& recipe);

/// Looks for an invariant that is inductive given `known`, which must be one. The work is bounded
/// in proportion to `scale`.
Finding find_invariant(Task& task, const Machine& machine, const Recipe& recipe, Term known,
                       std::uint64_t scale);

/// The resource units that one query may take at this scale.
std::uint64_t query_budget(Backend backend, std::uint64_t scale);

}  // namespace ltlrace
