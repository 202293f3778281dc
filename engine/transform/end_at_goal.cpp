// Where `F goal` is all that a run has left to do, and any state may be the last, the run may as
// well end when it meets the goal. A question of temporal logic becomes one of reachability.
#include <algorithm>

#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {

BackTranslation end_at_goal(TermStore& store, TransitionSystem& system) {
  if (system.requests.size() != 2 || system.data.empty()) return {};
  Request& request = system.requests[1];
  const Term later = store.make(Kind::Next, {request.variable});
  std::vector<Term> ways = operands(request.body, Kind::Or);
  std::vector<Term> asked = operands(system.requests[0].body, Kind::And);
  if (!request.strong || std::erase(ways, later) == 0 || std::erase(asked, request.body) == 0)
    return {};
  const Term goal = disjunction(store, ways);

  PartialEvaluator at_end(store, {{system.more, store.boolean(false)}});
  const auto of_one_state = [&](Term formula) {
    return !formula.has(Trait::Shift) && at_end(formula) == formula;
  };
  const auto allows_ending = [&](Term formula) {
    return of_one_state(formula) || at_end(formula).is(Kind::True);
  };
  if (!of_one_state(goal) || !std::ranges::all_of(asked, of_one_state) ||
      !std::ranges::all_of(system.always, allows_ending) ||
      std::ranges::count(subterms(system.always), later) > 0) {
    return {};
  }
  request.body =
      disjunction(store, {conjunction(store, {goal, negation(store, system.more)}), later});
  asked.push_back(request.body);
  system.requests[0].body = conjunction(store, asked);
  // The invariant lets no state that makes the request meet the goal, so such a state makes it
  // again.
  return {.invariant = [&store, start = system.start(), open = request.variable](Term invariant) {
    return conjunction(store, {invariant, disjunction(store, {start, open})});
  }};
}

}  // namespace ltlrace
