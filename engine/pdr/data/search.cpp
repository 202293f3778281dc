// Simulation and the backward search take turns. The first finds most models, and its states keep
// the second from most false lemmas.
#include "engine/pdr/data/search.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/search/exchange.h"
#include "support/text.h"

namespace ltlrace {
namespace {

constexpr ReductionLimits data_search_limits{.control_flow = 4'000'000};
/// The effort of a turn of the backward search. Simulation gets a share of what that has spent.
constexpr std::uint64_t backward_turn = 100'000;
constexpr std::uint64_t backward_per_simulated = 4;
/// The first simulation gets this much for each live variable of each location, within limits.
constexpr std::uint64_t simulation_per_variable = 1000;
constexpr std::uint64_t most_first_simulation = 200'000;
/// Invariants are exchanged after this much effort, and then whenever the effort has tripled.
constexpr std::uint64_t first_exchange = 400'000;

std::uint64_t first_simulation(const ControlGraph& graph) {
  std::uint64_t variables = 1;
  for (const std::size_t location : graph.inner_locations())
    variables += graph.locations[location].live.size();
  return std::min(variables * simulation_per_variable, most_first_simulation);
}

/// That the problem's state is at some location, and satisfies its lemmas.
Term state_formula(Reduction& reduction, const std::vector<std::vector<Term>>& lemmas) {
  TermStore& store = reduction.commands().store();
  const ControlGraph& graph = reduction.graph();
  std::vector<Term> places;
  std::vector<Term> parts;
  for (const std::size_t location : graph.inner_locations()) {
    places.push_back(describe(store, graph.locations[location]));
    for (Term lemma : lemmas[location]) parts.push_back(implication(store, places.back(), lemma));
  }
  for (const ControlLocation& location : graph.dead_ends)
    places.push_back(describe(store, location));
  parts.push_back(disjunction(store, places));
  return conjunction(store, parts);
}

}  // namespace

DataSearch::DataSearch(Task& task, const TransitionSystem& system, const DataOptions& options)
    : task_(task),
      options_(options),
      reduction_(task, system,
                 {.limits = data_search_limits,
                  .control_flow = options.control_flow,
                  .explicit_values = false,
                  .large_blocks = false,
                  .keep_stuttering = options.certify,
                  .coarse = true}),
      shared_(task, reduction_),
      reached_(task, reduction_.graph()),
      queries_(task, reduction_),
      conjectures_(task, reduction_.graph(), queries_, reached_, options),
      simulation_due_(first_simulation(reduction_.graph())),
      exchange_due_(task.effort.units + first_exchange) {}

std::optional<Outcome> DataSearch::run(std::uint64_t units) {
  if (reduction_.outcome()) return reduction_.outcome();
  const std::uint64_t limit = task_.effort.units + units;
  while (task_.effort.units < limit && !reached_.reaches_exit()) {
    if (task_.exchange != nullptr && task_.effort.units >= exchange_due_) exchange_invariants();
    if (options_.simulation) reached_.simulate(simulation_due_);
    const std::uint64_t before = task_.effort.units;
    if (const auto invariants = conjectures_.run(std::min(units, backward_turn)))
      return proof(*invariants);
    simulation_due_ = (task_.effort.units - before) / backward_per_simulated;
  }
  if (!reached_.reaches_exit()) return std::nullopt;
  const std::vector<Traversal> path = reached_.execution();
  // The first edge leads to the first state, and the last one to none.
  if (!task_.allows(path.size() - 2)) return std::nullopt;
  return Outcome::sat(reduction_.run_along(path));
}

void DataSearch::exchange_invariants() {
  const std::vector<std::vector<Term>> proved = conjectures_.proved();
  if (!std::ranges::all_of(proved, &std::vector<Term>::empty)) {
    TermMap constants = reduction_.problem().constants;
    const Term own = substitute(task_.store(), state_formula(reduction_, proved), constants);
    offer_invariant(task_, conjunction(task_.store(), {reduction_.problem().requests_made, own}));
  }
  shared_.take(conjectures_.known());
  exchange_due_ = 3 * task_.effort.units;
}

Outcome DataSearch::proof(const std::vector<Term>& invariants) {
  queries_.recheck(invariants);
  std::size_t clauses = 0;
  for (const std::size_t location : reduction_.graph().inner_locations())
    clauses += operands(invariants[location], Kind::And).size();
  return Outcome::unsat(
      "an invariant of " + counted(clauses, "clause") + " over the data from pdr, rechecked",
      reduction_.proof(invariants));
}

}  // namespace ltlrace
