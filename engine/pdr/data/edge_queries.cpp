#include "engine/pdr/data/edge_queries.h"

#include <algorithm>
#include <stdexcept>

#include "engine/logic/simplify.h"
#include "engine/pdr/predicate_abstraction.h"

namespace ltlrace {
namespace {

/// Formulas that are switched off slow a solver down. It is renewed when it has this many.
constexpr std::size_t most_idle_formulas = 300;

}  // namespace

EdgeQueries::EdgeQueries(Task& task, Reduction& reduction)
    : task_(task),
      store_(task.store()),
      reduction_(reduction),
      sources_(reduction.graph().locations.size()),
      updates_(reduction.graph().edges.size()) {}

std::unique_ptr<Solver> EdgeQueries::open(bool cores) {
  return task_.solvers.make(
      {.features = reduction_.features(), .cores = cores, .many_cases = true});
}

Term EdgeQueries::after(const ControlEdge& edge, Term formula) {
  auto& evaluate = updates_[static_cast<std::size_t>(&edge - reduction_.graph().edges.data())];
  const Assignment& updates = edge.command.updates;
  if (!evaluate) evaluate.emplace(store_, TermMap(updates.begin(), updates.end()));
  return (*evaluate)(formula);
}

Term EdgeQueries::switch_for(Term formula) {
  Term& proposition = source_->switches[formula];
  if (!proposition) {
    proposition = store_.fresh(Role::Constant, "on", Sort::boolean());
    source_->solver->add(implication(store_, proposition, formula));
  }
  return proposition;
}

bool EdgeQueries::can_enter(const ControlEdge& edge, const std::vector<Term>& premises,
                            const DataCube& cube) {
  source_ = &sources_[edge.from];
  if (!source_->solver || source_->switches.size() > 2 * premises.size() + most_idle_formulas)
    *source_ = {open(true), {}};
  goal_ = {edge.command.guard};
  for (Term literal : cube) goal_.push_back(after(edge, literal));
  assumed_.clear();
  for (Term premise : premises) assumed_.push_back(switch_for(premise));
  for (Term literal : std::span(goal_).subspan(1)) assumed_.push_back(switch_for(literal));
  std::vector<Term> all{switch_for(edge.command.guard)};
  all.insert(all.end(), assumed_.rbegin(), assumed_.rend());
  return satisfiable(*source_->solver, all);
}

DataCube EdgeQueries::preimage() {
  const auto is_local = [&](Term term) { return reduction_.commands().is_local(term); };
  const auto value = [&](Term variable) {
    return value_term(store_, source_->solver->value(variable), variable.sort());
  };
  return project_to_cube(store_, goal_, is_local, value);
}

std::vector<bool> EdgeQueries::needed() {
  std::vector<Term> core = source_->solver->core();
  std::ranges::sort(core);
  std::vector<bool> found;
  found.reserve(assumed_.size());
  for (Term assumption : assumed_) found.push_back(std::ranges::binary_search(core, assumption));
  return found;
}

std::optional<std::vector<Term>> EdgeQueries::successor(const ControlEdge& edge,
                                                        const TermMap& state,
                                                        const DataCube& cube) {
  PartialEvaluator now(store_, state);
  const Term goal =
      now(conjunction(store_, {after(edge, conjunction(store_, cube)), edge.command.guard}));
  if (goal.is(Kind::False)) return std::nullopt;
  if (!stepper_) stepper_ = open(false);
  stepper_->push();
  stepper_->add(goal);
  std::optional<std::vector<Term>> values;
  if (satisfiable(*stepper_, {})) {
    values.emplace();
    for (const auto& [variable, update] : edge.command.updates) {
      const Term term = now(update);
      values->push_back(is_value(term) ? term
                                       : value_term(store_, stepper_->value(term), term.sort()));
    }
  }
  stepper_->pop();
  return values;
}

void EdgeQueries::recheck(const std::vector<Term>& invariants) {
  const auto solver = open(false);
  for (const ControlEdge& edge : reduction_.graph().edges) {
    const std::vector<Term> given = operands(
        edge.from == ControlGraph::entry ? store_.boolean(true) : invariants[edge.from], Kind::And);
    const std::unordered_set<Term> assumed(given.begin(), given.end());
    std::vector<Term> violations;
    for (Term part :
         operands(edge.to == ControlGraph::exit ? store_.boolean(false) : invariants[edge.to],
                  Kind::And)) {
      TermMap updates(edge.command.updates.begin(), edge.command.updates.end());
      const Term then = substitute(store_, part, updates);
      if (!assumed.contains(then)) violations.push_back(negation(store_, then));
    }
    std::erase(violations, store_.boolean(false));
    if (violations.empty()) continue;
    solver->push();
    solver->add(conjunction(store_, {conjunction(store_, given), edge.command.guard}));
    for (Term violation : violations) {
      if (satisfiable(*solver, {&violation, 1}))
        throw std::logic_error("the invariant of pdr did not pass the recheck");
      solver->add(negation(store_, violation));
    }
    solver->pop();
  }
}

}  // namespace ltlrace
