#include "engine/analysis/pdr/predicate_abstraction.h"

#include <algorithm>
#include <array>

#include "engine/analysis/abstraction/instances.h"
#include "engine/analysis/invariants/vocabulary.h"
#include "engine/analysis/pdr/last_state.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {

BurdenSpace::BurdenSpace(Task& task, const Machine& machine)
    : task_(task), store_(task.store()), machine_(machine), last_(negation(store_, machine.more)) {
  add(machine.start, store_.make(Kind::Next, {machine.start}));
  for (Term request : machine.requests) add(request, store_.make(Kind::Next, {request}));
  // Solvers try false first, and that should mean no burden.
  TermMap lacks;
  for (Term memory : machine.memories) {
    const Term lack = store_.fresh(Role::Variable, "lack", Sort::boolean());
    lacks.emplace(store_.make(Kind::Next, {memory}), negation(store_, lack));
    add(negation(store_, memory), lack);
  }
  add_atoms();
  const Term first = implication(store_, machine.start, machine.tableau.initial);
  step_ = instantiate(store_, conjunction(store_, {substitute(store_, machine.state, lacks), first,
                                                   last_state_rules(task, machine)}));
}

void BurdenSpace::add(Term borne, Term passed_on) {
  burdens_.push_back({borne, passed_on, negation(store_, passed_on)});
}

void BurdenSpace::add_atoms() {
  TermMap shift;
  for (Term variable : machine_.tableau.variables) {
    shift.emplace(variable, store_.make(Kind::Next, {variable}));
  }
  std::unordered_set<Term> known(machine_.requests.begin(), machine_.requests.end());
  known.insert(machine_.memories.begin(), machine_.memories.end());
  for (Term atom : make_vocabulary(store_, machine_, Wealth::Atoms).predicates) {
    if (known.contains(atom) || atom.has(Trait::Bound)) continue;
    const Term next = substitute(store_, atom, shift);
    add(atom, next);
    add(negation(store_, atom), negation(store_, next));
  }
}

std::unique_ptr<Solver> BurdenSpace::open() const {
  auto solver = task_.solvers.make({.features = features_of(step_), .cores = true});
  solver->add(step_);
  return solver;
}

Burdens BurdenSpace::start() const {
  const std::vector<Term> facts = operands(machine_.initial, Kind::And);
  const std::unordered_set<Term> given(facts.begin(), facts.end());
  Burdens found;
  for (std::uint32_t i = 0; i < burdens_.size(); ++i) {
    if (given.contains(borne(i))) found.push_back(i);
  }
  return found;
}

std::vector<Term> BurdenSpace::assume(Term first, const Burdens& burdens) const {
  std::vector<Term> assumptions{first};
  for (const std::uint32_t i : burdens) assumptions.push_back(borne(i));
  return assumptions;
}

Term BurdenSpace::at_most(const Burdens& burdens) const {
  std::vector<Term> absent;
  for (std::uint32_t i = 0; i < burdens_.size(); ++i) {
    if (!std::ranges::binary_search(burdens, i)) absent.push_back(negation(store_, borne(i)));
  }
  return conjunction(store_, absent);
}

Term BurdenSpace::escapes(const Burdens& burdens) const {
  std::vector<Term> ways{last_};
  for (const std::uint32_t i : burdens) ways.push_back(burdens_[i].not_passed_on);
  return disjunction(store_, std::move(ways));
}

Burdens BurdenSpace::successor(Solver& solver) const {
  Burdens found;
  for (std::uint32_t i = 0; i < burdens_.size(); ++i) {
    if (!solver.value(burdens_[i].passed_on).is_zero()) found.push_back(i);
  }
  return found;
}

bool satisfiable(Solver& solver, std::span<const Term> assumptions) {
  const Verdict verdict = solver.check(assumptions);
  if (verdict == Verdict::Unknown) throw Unsupported(solver.reason_unknown());
  return verdict == Verdict::Sat;
}

}  // namespace ltlrace
