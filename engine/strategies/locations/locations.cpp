// The control-flow graph as Horn clauses, with a predicate for each location, on Z3's Spacer.
//
// Spacer is trusted for nothing. UNSAT rests on plain queries, which show that each edge keeps the
// invariants and that none leads to `exit`. SAT rests on an unrolling.
#include <algorithm>

#include "engine/control/graph_path.h"
#include "engine/control/reduction.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/spacer.h"
#include "engine/strategies/locations/location_invariants.h"
#include "engine/strategies/strategy.h"

namespace ltlrace {
namespace {

/// What Spacer may spend in the first round, and how much more in each later one.
constexpr std::uint64_t first_spacer_budget = 200'000;
constexpr std::uint64_t spacer_budget_factor = 2;

constexpr ReductionLimits spacer_limits{.control_flow = 8'000'000, .explicit_values = 1'500'000};

/// Each time that Spacer fails, it is given the invariants of the next of these.
constexpr std::array location_templates{
    LocationTemplate{Partition::None, Domain::Plain, Congruences::Off},
    LocationTemplate{Partition::None, Domain::Pairs, Congruences::On},
    LocationTemplate{Partition::Guards, Domain::Plain, Congruences::Off},
};

class LocationProver {
 public:
  LocationProver(Task& task, const Features& features, Reduction& reduction)
      : task_(task),
        store_(task.store()),
        features_(features),
        reduction_(reduction),
        graph_(reduction.graph()),
        known_(graph_.locations.size(), store_.boolean(true)) {}

  Outcome run() {
    std::uint64_t budget = first_spacer_budget;
    for (const LocationTemplate& shape : location_templates) {
      if (task_.options.is("invariants", "none")) break;
      Outcome outcome = attempt(std::exchange(budget, budget * spacer_budget_factor));
      if (outcome.verdict != Verdict::Unknown) return outcome;
      known_ = strengthen_invariants(task_, reduction_.commands(), graph_, shape, known_);
      if (proves(known_))
        return Outcome::unsat("a proved invariant for each location", reduction_.proof(known_));
    }
    Outcome outcome = attempt(0);
    return outcome.verdict == Verdict::Unknown && task_.bound ? unroll(*task_.bound + 1) : outcome;
  }

 private:
  /// The check takes an invariant to be over its location's live variables.
  bool proves(LocationInvariants invariants) {
    for (std::size_t i = 0; i < invariants.size(); ++i) {
      const auto foreign = [&](Term term) {
        return term.size() == 0 && term.symbol() &&
               !std::ranges::binary_search(graph_.locations[i].live, term);
      };
      if (std::ranges::any_of(subterms(invariants[i]), foreign)) return false;
    }
    invariants[ControlGraph::exit] = store_.boolean(false);
    return is_inductive(task_, graph_, invariants);
  }

  /// The location's predicate on its live variables. A first argument makes sure that it has one.
  Term predicate(std::size_t location, bool next) {
    std::vector<Term> arguments;
    std::vector<Sort> sorts;
    for (Term variable : graph_.locations[location].live) {
      arguments.push_back(next ? store_.make(Kind::Next, {variable}) : variable);
    }
    if (arguments.empty()) arguments.push_back(store_.boolean(true));
    sorts.reserve(arguments.size());
    for (Term argument : arguments) sorts.push_back(argument.sort());
    Symbol& symbol = symbols_[location];
    if (!symbol) symbol = store_.declare(Role::Function, "location", Sort::boolean(), sorts);
    return store_.apply(symbol, arguments);
  }

  HornClause clause(const ControlEdge& edge) {
    std::vector<Term> parts{known_[edge.from], edge.command.guard};
    for (const auto& [variable, update] : edge.command.updates) {
      parts.push_back(equality(store_, store_.make(Kind::Next, {variable}), update));
    }
    return {edge.from == ControlGraph::entry ? store_.boolean(true) : predicate(edge.from, false),
            conjunction(store_, parts),
            edge.to == ControlGraph::exit ? store_.boolean(false) : predicate(edge.to, true)};
  }

  Outcome attempt(std::uint64_t budget) {
    std::vector<HornClause> clauses;
    for (const ControlEdge& edge : graph_.edges) clauses.push_back(clause(edge));
    const std::vector<std::size_t> locations = graph_.inner_locations();
    std::vector<Term> wanted;
    wanted.reserve(locations.size());
    for (const std::size_t location : locations) wanted.push_back(predicate(location, false));
    const SpacerClaim claim =
        ask_spacer(store_, task_.effort, clauses, wanted, {budget, task_.bound});
    if (claim.verdict == Verdict::Unknown) {
      return Outcome::unknown(UnknownCause::Solver, "Spacer gave up: " + claim.reason);
    }
    if (claim.verdict == Verdict::Sat) return unroll(task_.bound.value_or(claim.states) + 1);
    LocationInvariants found = known_;
    for (std::size_t i = 0; i < locations.size(); ++i) {
      found[locations[i]] = conjunction(store_, {known_[locations[i]], claim.invariants[i]});
    }
    if (!proves(found)) {
      return Outcome::unknown(UnknownCause::Solver, "Spacer's invariants did not pass the recheck");
    }
    return Outcome::unsat("an invariant for each location from Spacer, rechecked",
                          reduction_.proof(found));
  }

  Outcome unroll(std::size_t most) {
    GraphPath path(
        task_, graph_, GraphPath::Start::Entry,
        task_.solvers.make({.features = features_, .many_cases = true, .unrolled = true}));
    for (; path.length() <= most; path.extend()) {
      const Verdict exits = path.can_exit();
      if (exits == Verdict::Sat) return reduction_.run_along(path.traversals());
      if (exits == Verdict::Unknown) return Outcome::undecided(path.solver());
    }
    if (task_.bound) return Outcome::bound_reached(*task_.bound);
    return Outcome::unknown(UnknownCause::Solver, "Spacer's trace could not be confirmed");
  }

  Task& task_;
  TermStore& store_;
  Features features_;
  Reduction& reduction_;
  const ControlGraph& graph_;
  LocationInvariants known_;
  std::map<std::size_t, Symbol> symbols_;
};

}  // namespace

Outcome run_locations(Task& task, const TransitionSystem& system) {
  if (system.features.nonlinear) throw Unsupported("Spacer takes no nonlinear terms");
  Reduction reduction(task, system, spacer_limits);
  if (reduction.outcome()) return *reduction.outcome();
  return LocationProver(task, system.features, reduction).run();
}

}  // namespace ltlrace
