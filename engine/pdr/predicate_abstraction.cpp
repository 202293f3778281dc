#include "engine/pdr/predicate_abstraction.h"

#include <algorithm>
#include <array>

#include "engine/abstraction/instances.h"
#include "engine/error.h"
#include "engine/invariants/vocabulary.h"
#include "engine/logic/simplify.h"
#include "engine/pdr/last_state.h"

namespace ltlrace {
namespace {

/// For each bit that a state hands to the next, the atom that it is set.
std::vector<Term> state_bits(TermStore& store, const TransitionSystem& system) {
  std::vector<Term> words = system.data;
  for (Term term : subterms(std::array{system.initial, transition_relation(store, system)})) {
    if (term.is(Kind::Constant)) words.push_back(term);
  }
  const Term one = store.numeral(1, store.bits(1));
  std::vector<Term> atoms;
  for (Term word : words) {
    for (std::uint32_t bit = 0; word.sort().is_bits() && bit < word.sort().width(); ++bit)
      atoms.push_back(equality(store, store.indexed(Kind::Extract, one.sort(), word, bit), one));
  }
  return atoms;
}

}  // namespace

PredicateAbstraction::PredicateAbstraction(Task& task, const TransitionSystem& system,
                                           const PdrOptions& options)
    : task_(task), store_(task.store()), system_(system), last_(negation(store_, system.more)) {
  const Term transition = transition_relation(store_, system);
  add(system.start(), store_.make(Kind::Next, {system.start()}));
  for (Term request : system.request_variables()) add(request, store_.make(Kind::Next, {request}));
  // Solvers try false first, and that should mean a smaller cube.
  TermMap complements;
  for (Term variable : system.history) {
    const Term forgotten = store_.fresh(Role::Variable, "forgotten", Sort::boolean());
    complements.emplace(store_.make(Kind::Next, {variable}), negation(store_, forgotten));
    add(negation(store_, variable), forgotten);
  }
  if (options.atoms) add_atoms(options.bits);
  const Term first = implication(store_, system.start(), system.initial);
  step_ =
      instantiate(store_, conjunction(store_, {substitute(store_, transition, complements), first,
                                               options.last_state ? last_state_rules(task, system)
                                                                  : store_.boolean(true)}));
}

void PredicateAbstraction::add(Term current, Term next) {
  literals_.push_back({current, next, negation(store_, next)});
}

void PredicateAbstraction::add_atoms(bool bits) {
  TermMap shift;
  for (Term variable : system_.variables) {
    shift.emplace(variable, store_.make(Kind::Next, {variable}));
  }
  std::unordered_set<Term> known(system_.history.begin(), system_.history.end());
  for (Term request : system_.request_variables()) known.insert(request);
  std::vector<Term> atoms = make_vocabulary(store_, system_, Domain::Atoms).predicates;
  if (bits) std::ranges::copy(state_bits(store_, system_), std::back_inserter(atoms));
  for (Term atom : atoms) {
    if (known.contains(atom) || atom.has(Trait::Bound)) continue;
    const Term next = substitute(store_, atom, shift);
    add(atom, next);
    add(negation(store_, atom), negation(store_, next));
  }
}

std::unique_ptr<Solver> PredicateAbstraction::open() const {
  auto solver = task_.solvers.make({.features = features_of(step_), .cores = true});
  solver->add(step_);
  return solver;
}

Cube PredicateAbstraction::start() const {
  const std::vector<Term> facts = operands(initial_condition(store_, system_), Kind::And);
  const std::unordered_set<Term> given(facts.begin(), facts.end());
  Cube found;
  for (std::uint32_t i = 0; i < literals_.size(); ++i) {
    if (given.contains(current(i))) found.push_back(i);
  }
  return found;
}

std::vector<Term> PredicateAbstraction::assume(Term first, const Cube& cube) const {
  std::vector<Term> assumptions{first};
  for (const std::uint32_t i : cube) assumptions.push_back(current(i));
  return assumptions;
}

Term PredicateAbstraction::at_most(const Cube& cube) const {
  std::vector<Term> absent;
  for (std::uint32_t i = 0; i < literals_.size(); ++i) {
    if (!std::ranges::binary_search(cube, i)) absent.push_back(negation(store_, current(i)));
  }
  return conjunction(store_, absent);
}

Term PredicateAbstraction::blocking_clause(const Cube& cube) const {
  std::vector<Term> ways{last_};
  for (const std::uint32_t i : cube) ways.push_back(literals_[i].not_next);
  return disjunction(store_, std::move(ways));
}

Cube PredicateAbstraction::successor(Solver& solver) const {
  Cube found;
  for (std::uint32_t i = 0; i < literals_.size(); ++i) {
    if (solver.holds(literals_[i].next)) found.push_back(i);
  }
  return found;
}

bool satisfiable(Solver& solver, std::span<const Term> assumptions) {
  const Verdict verdict = solver.check(assumptions);
  if (verdict == Verdict::Unknown) throw Unsupported(solver.reason_unknown(), UnknownCause::Solver);
  return verdict == Verdict::Sat;
}

}  // namespace ltlrace
