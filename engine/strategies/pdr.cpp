// Property-directed reachability over the requests and the formula's atoms. Every run is an
// abstract trace, so if there is no such trace, there is no model. A trace that is found is
// unrolled with its values, to see whether it is a run.
#include "engine/pdr/search.h"
#include "engine/search/path.h"
#include "engine/strategies/options.h"

namespace ltlrace {
namespace {

/// Looks for a run along the trace, and then for any of its length.
Outcome concretize(Task& task, const TransitionSystem& system,
                   const PredicateAbstraction& abstraction, const std::vector<Cube>& trace) {
  for (const bool guided : {true, false}) {
    Path path = Path::from_start(task, system);
    for (const Cube& cube : trace) {
      path.extend();
      if (guided && path.states() > 1) path.require(abstraction.at_most(cube));
    }
    if (path.can_end() == Verdict::Sat) return Outcome::sat(path.witness());
  }
  return Outcome::unknown(
      UnknownCause::Incomplete,
      "pdr follows the formula's atoms but no values, and its trace is no model");
}

}  // namespace

Outcome run_pdr(Task& task, const TransitionSystem& system, const Options& options) {
  const PdrOptions chosen{.atoms = options.on("atoms"),
                          .last_state = options.on("last-state") && !options.certify(),
                          .generalize = options.on("generalize"),
                          .depth_first = options.on("depth-first")};
  const PredicateAbstraction abstraction(task, system, chosen);
  const PdrResult result = search_with_pdr(task, abstraction, chosen);
  if (result.trace) return concretize(task, system, abstraction, *result.trace);
  return result.proof ? *result.proof : Outcome::bound_reached(task.bound.value());
}

}  // namespace ltlrace
