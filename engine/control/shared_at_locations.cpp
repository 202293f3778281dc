#include "engine/control/shared_at_locations.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/search/exchange.h"

namespace ltlrace {
namespace {

/// The check of an offer may cost this much, and a share of what the member has spent on its own.
constexpr std::uint64_t offer_budget = 30'000;
constexpr std::uint64_t own_per_offer = 64;

}  // namespace

Term escape(TermStore& store, const ControlEdge& edge, Term before, Term after) {
  const Assignment& updates = edge.command.updates;
  const Term kept = PartialEvaluator(store, {updates.begin(), updates.end()})(after);
  return conjunction(store, {before, edge.command.guard, negation(store, kept)});
}

bool SharedAtLocations::take(std::vector<Term>& known) {
  bool stronger = false;
  for (const std::vector<Term>& offer : next_offers(task_, reduction_.features(), taken_)) {
    Candidates candidates = place(offer, known);
    if (!keep_inductive(candidates, known)) continue;
    for (std::size_t location = 0; location < known.size(); ++location) {
      stronger |= !candidates[location].empty();
      candidates[location].push_back(known[location]);
      known[location] = conjunction(task_.store(), candidates[location]);
    }
  }
  return stronger;
}

/// What each conjunct says of a location's live variables, given the values of the others there.
SharedAtLocations::Candidates SharedAtLocations::place(const std::vector<Term>& offer,
                                                       const std::vector<Term>& known) const {
  TermStore& store = task_.store();
  const ControlGraph& graph = reduction_.graph();
  TermMap everywhere;
  for (const auto& [variable, constant] : reduction_.problem().constants)
    everywhere.emplace(constant, variable);
  for (Term request : operands(reduction_.problem().requests_made, Kind::And))
    everywhere.emplace(request, store.boolean(true));
  Candidates candidates(graph.locations.size());
  for (const std::size_t location : graph.inner_locations()) {
    const ControlLocation& place = graph.locations[location];
    TermMap fixed(place.fixed.begin(), place.fixed.end());
    const std::vector<Term> old = operands(known[location], Kind::And);
    const auto is_dead = [&](Term term) {
      return term.symbol() && !std::ranges::binary_search(place.live, term);
    };
    for (Term conjunct : offer) {
      const Term here = substitute(store, substitute(store, conjunct, everywhere), fixed);
      for (Term part : operands(here, Kind::And)) {
        if (std::ranges::count(old, part) == 0 && std::ranges::none_of(subterms(part), is_dead))
          candidates[location].push_back(part);
      }
    }
  }
  return candidates;
}

/// Houdini. It ends with a round in which every edge keeps the candidates of its target, and is
/// false if the work runs out before.
bool SharedAtLocations::keep_inductive(Candidates& candidates, const std::vector<Term>& known) try {
  TermStore& store = task_.store();
  const auto solver = task_.solvers.make({reduction_.features(), task_.solvers.query_budget()});
  const std::uint64_t limit =
      task_.effort.units + offer_budget + task_.effort.units / own_per_offer;
  const auto all_at = [&](std::size_t location) {
    return conjunction(store, candidates[location]);
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (const ControlEdge& edge : reduction_.graph().edges) {
      if (candidates[edge.to].empty()) continue;
      solver->push();
      solver->add(known[edge.from]);
      solver->add(escape(store, edge, all_at(edge.from), all_at(edge.to)));
      const Verdict escapes = solver->check();
      if (escapes == Verdict::Unknown || ++task_.effort.units > limit) return false;
      if (escapes == Verdict::Sat) {
        PartialEvaluator after(store, {edge.command.updates.begin(), edge.command.updates.end()});
        std::erase_if(candidates[edge.to], [&](Term part) { return !solver->holds(after(part)); });
        changed = true;
      }
      solver->pop();
    }
  }
  return true;
} catch (const Unsupported&) {
  task_.effort.throw_if_cancelled();
  return false;
}

}  // namespace ltlrace
