// Property-directed reachability (IC3) on the predicate abstraction of a transition system.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/pdr/predicate_abstraction.h"

namespace ltlrace {

/// An abstract trace, or a proof that there is none, or neither if a limit came first.
struct PdrResult {
  std::optional<std::vector<Cube>> trace;
  std::optional<Outcome> proof;
};

/// Within the task's bound, and in about so many `queries` if those are given. Throws Unsupported
/// if the solver gives no answer.
PdrResult search_with_pdr(Task& task, const PredicateAbstraction& abstraction,
                          const PdrOptions& options, std::optional<std::uint64_t> queries = {});

}  // namespace ltlrace
