// Property-directed reachability, first over the requests and the formula's atoms. Every run is an
// abstract trace, so if there is no such trace, there is no model. A trace that is found is
// unrolled with its values. If it is no run, the search goes on over the values themselves.
#include "engine/pdr/data/search.h"
#include "engine/pdr/search.h"
#include "engine/search/path.h"
#include "engine/strategies/options.h"

namespace ltlrace {
namespace {

/// With no more requests than this, the data matter most. So the abstraction is not searched to its
/// end first, but with a budget, and again whenever the data have had so many times as much.
constexpr std::size_t most_plain_requests = 3;
constexpr std::uint64_t first_abstraction_budget = 50'000;
constexpr std::uint64_t data_per_abstraction = 8;
/// What the search over the data may cost under a bound.
constexpr std::uint64_t data_budget_per_state = 5000;
constexpr std::uint64_t most_paid_states = 1'000'000;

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

/// Nothing if the budget or the bound came first.
std::optional<Outcome> search_abstraction(Task& task, const TransitionSystem& system,
                                          const PdrOptions& options) {
  const PredicateAbstraction abstraction(task, system, options);
  const PdrResult result = search_with_pdr(task, abstraction, options);
  return result.trace ? concretize(task, system, abstraction, *result.trace) : result.proof;
}

}  // namespace

Outcome run_pdr(Task& task, const TransitionSystem& system, const Options& options) {
  const bool data = options.on("data") && !system.features.propositional() &&
                    !system.features.beyond(data_search_theories);
  const bool plain = system.requests.size() + system.history.size() <= most_plain_requests;
  PdrOptions chosen{.atoms = options.on("atoms"),
                    .bits = task.solvers.backend() == Backend::Cadical,
                    .last_state = options.on("last-state") && !options.certify(),
                    .generalize = options.on("generalize"),
                    .depth_first = options.on("depth-first"),
                    .budget = data && plain && !task.bound ? first_abstraction_budget : 0};
  std::optional<Outcome> abstract = search_abstraction(task, system, chosen);
  if (!abstract && chosen.budget == 0) return Outcome::bound_reached(task.bound.value());
  if (abstract && (abstract->verdict != Verdict::Unknown || !data)) return *abstract;

  DataSearch search(task, system,
                    {.control_flow = options.on("control-flow"),
                     .simulation = options.on("simulation"),
                     .extrapolate = options.on("extrapolate"),
                     .certify = options.certify()});
  if (task.bound) {
    // The search need not end, so the lengths that are allowed are then tried in turn.
    const std::uint64_t states = std::min<std::uint64_t>(*task.bound, most_paid_states) + 1;
    if (auto outcome = search.run(states * data_budget_per_state)) return *outcome;
    Path path = Path::from_start(task, system);
    return search_bounds(task, path);
  }
  for (;;) {
    if (auto outcome = search.run(data_per_abstraction * task.effort.units)) return *outcome;
    if (abstract) continue;
    chosen.budget = task.effort.units / data_per_abstraction;
    abstract = search_abstraction(task, system, chosen);
    if (abstract && abstract->verdict != Verdict::Unknown) return *abstract;
  }
}

}  // namespace ltlrace
