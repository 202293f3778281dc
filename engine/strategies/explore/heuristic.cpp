#include "engine/strategies/explore/heuristic.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace::propagation {
namespace {

/// The junctions and literals of a formula, children first.
std::vector<Term> skeleton(Term formula) {
  std::vector<Term> parts;
  std::unordered_set<Term> seen;
  const auto done = [&](Term term) {
    if (!is_junction(term) && seen.insert(term).second) parts.push_back(term);
    return seen.contains(term);
  };
  post_order(formula, done, [&](Term term) {
    seen.insert(term);
    parts.push_back(term);
  });
  return parts;
}

}  // namespace

/// A request comes after those in its body, but for the first, which no body holds.
DistanceHeuristic::DistanceHeuristic(const TransitionSystem& system, Propagator& propagator,
                                     HeuristicMode mode)
    : system_(system), propagator_(propagator), mode_(mode) {
  TermTable<std::size_t> deepest;  // From 1.
  for (const Request& request : std::span(system.requests).subspan(1)) {
    const auto done = [&](Term term) { return deepest[term] > 0; };
    post_order(request.body, done, [&](Term term) {
      std::size_t most = term.is(Kind::Next) ? stages_[term[0]] + 1 : 1;
      for (Term child : term.children()) most = std::max(most, deepest[child]);
      deepest[term] = most;
    });
    stages_[request.variable] = request.strong ? deepest[request.body] : 0;
    deepest[request.body] = std::max(deepest[request.body], stages_[request.variable] + 1);
    if (mode == HeuristicMode::Far && request.strong) {
      const Term goal = look_ahead(request.body, request.variable, false);
      nested_[request.variable] = goal;
    }
  }
  ending_ = {0, skeleton(look_ahead(conjunction(propagator.store(), system.always), {}, true))};
}

/// Putting the request off again does not count as a way to meet it. Whatever else concerns the
/// state after the next is taken as met, but for the nested goals.
Term DistanceHeuristic::look_ahead(Term formula, Term self, bool last) {
  TermStore& store = propagator_.store();
  TermMap memo{{system_.more, store.boolean(!last)}};
  memo.emplace(negation(store, system_.more), store.boolean(true));  // The trace may end at a goal.
  for (Term part : skeleton(formula)) {
    if (is_junction(part) || !part.has(Trait::Shift)) continue;
    const Request* request = part.is(Kind::Next) ? propagator_.window().request(part[0]) : nullptr;
    const bool met = !request || !(request->variable == self || (last && request->strong));
    memo[part] =
        met && request && nested_.contains(part[0]) ? nested_.at(part[0]) : store.boolean(met);
  }
  return transform(formula, memo, [&](Term term, std::span<const Term> children) {
    return term.is(Kind::Variable) ? store.make(Kind::Next, {term}) : refold(store, term, children);
  });
}

std::vector<const DistanceHeuristic::Goal*> DistanceHeuristic::pending() {
  const Window& window = propagator_.window();
  std::vector<const Goal*> found{&ending_};
  for (Term occurrence : window.assigned()) {
    const Request* request = occurrence.is(Kind::Next) ? window.request(occurrence[0]) : nullptr;
    if (!request || !request->strong) continue;
    const auto [entry, fresh] = goals_.try_emplace(occurrence[0]);
    if (fresh) {
      entry->second = {stages_[occurrence[0]],
                       skeleton(look_ahead(request->body, occurrence[0], false))};
    }
    found.push_back(&entry->second);
  }
  return found;
}

Score DistanceHeuristic::score() {
  std::int64_t stages = 0;
  Number nearest;
  Number total;
  for (const Goal* goal : pending()) {
    stages += static_cast<std::int64_t>(goal->stages);
    const Number way = distance(*goal);
    if (!way.is_zero() && (nearest.is_zero() || way < nearest)) nearest = way;
    if (way.is_zero() && goal->stages > 0) --stages;
    total += way;
  }
  return mode_ == HeuristicMode::Near ? Score{stages, nearest, total} : Score{total, -stages, 0};
}

std::vector<Term> DistanceHeuristic::targets() {
  std::vector<Term> literals;
  for (const Goal* goal : pending()) {
    std::ranges::remove_copy_if(goal->parts, std::back_inserter(literals), is_junction);
  }
  return literals;
}

Term DistanceHeuristic::all_goals(const Snapshot& values) {
  std::vector<Term> goals{ending_.parts.back()};
  for (const auto& [variable, value] : values) {
    const Request* request = propagator_.window().request(variable);
    if (request && request->strong) goals.push_back(look_ahead(request->body, variable, false));
  }
  return conjunction(propagator_.store(), std::move(goals));
}

Number DistanceHeuristic::distance(const Goal& goal) {
  for (Term part : goal.parts) {
    Number way = is_junction(part) ? distances_[part[0]] : distance(part);
    for (std::size_t i = 1; is_junction(part) && i < part.size(); ++i) {
      const Number& other = distances_[part[i]];
      way = part.is(Kind::And) ? way + other : std::min(way, other);
    }
    distances_[part] = std::move(way);
  }
  return distances_[goal.parts.back()];
}

/// A literal that fails is one step away, plus the gap between its two sides.
Number DistanceHeuristic::distance(Term literal) {
  const std::optional<Constraint> constraint = propagator_.valuation().constraint(literal, false);
  if (!constraint || propagator_.facts().status(*constraint) != Status::Fails) return 0;
  const Interval gap = propagator_.facts().range(constraint->form);
  if (gap.contains(0)) return 1;
  return 1 + (gap.low && gap.low->value.sign() >= 0 ? gap.low->value : -gap.high->value);
}

}  // namespace ltlrace::propagation
