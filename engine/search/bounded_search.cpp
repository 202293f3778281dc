#include "engine/search/bounded_search.h"

#include <algorithm>

namespace ltlrace {

Outcome search_bounds(const Task& task, Unrolling& unrolling, const SearchPolicy& policy) {
  std::optional<Outcome> undecided;  // Some length is neither found nor refuted.
  while (task.allows(unrolling.states())) {
    const std::size_t goal =
        std::max(unrolling.states() + 1, policy.next_bound(unrolling.states()));
    while (unrolling.states() < goal && task.allows(unrolling.states())) unrolling.extend();
    std::optional<Outcome> proof = unrolling.refute_from_here();
    if (!proof) {
      const Verdict ends = unrolling.can_end();
      if (ends == Verdict::Sat) return Outcome::sat(unrolling.witness());
      if (ends == Verdict::Unknown) undecided = Outcome::undecided(unrolling.solver());
      if (undecided && !policy.past_unknown) break;
      proof = policy.prove ? policy.prove(unrolling.states()) : unrolling.refute_longer();
    }
    if (proof) return undecided.value_or(*proof);
  }
  return undecided ? *undecided : Outcome::bound_reached(task.bound.value());
}

}  // namespace ltlrace
