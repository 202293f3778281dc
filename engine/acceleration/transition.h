// Transitions without case distinctions: polynomial updates under a conjunction of constraints.
#pragma once

#include "engine/projection/conjunction.h"

namespace ltlrace {

/// A state that a transition passes, or the head of a loop, as in a witness's segments.
struct TransitionRow {
  /// Of a state: each output's value.
  std::map<Symbol, Polynomial> values = {};
  /// Of a loop: the unknown that counts from 0, how often, and how many rows its body has.
  Term counter = {};
  Polynomial count = {};
  std::size_t body = 0;
};

/// One or more steps of a reachability problem. All its polynomials are over the state variables at
/// its start and its parameters, which it chooses freely. For any values that satisfy the guard,
/// the rows are a path of the problem, from whose end one more step leads to the updates.
struct ConjunctiveTransition {
  Conjunction guard;
  Polynomial::Substitution updates;
  std::vector<Term> parameters;
  /// Those of the parameters that count the iterations of a loop.
  std::set<Term> counts;
  std::vector<TransitionRow> rows;

  /// Replaces the keys everywhere, all at once. Those that are parameters cease to be.
  void substitute(const Polynomial::Substitution& values);
  /// Replaces a parameter by the value that makes `zero` zero. Returns false if it cannot be solved
  /// for.
  bool solve_for(Term parameter, const Polynomial& zero);
  /// Removes the parameters that equations define.
  void eliminate_parameters();

  /// The point, with the state variables updated.
  Point after(const Point& point) const;
  /// The greatest of the guard and the updates.
  std::size_t degree() const;
};

/// A transition, and the values of the state variables and parameters with which it was taken.
struct TakenTransition {
  ConjunctiveTransition transition;
  Point point;
};

/// Appends `second`, which starts where `first` ends. Its parameters get new names.
void append_transition(TermStore& store, TakenTransition& first, TakenTransition second);

/// Over the state variables, their Next, and the parameters.
Term transition_formula(TermStore& store, const ConjunctiveTransition& transition);

/// A formula over the state variables and their Next alone, which implies that the transition
/// leads from one to the other. A parameter for which no term is found keeps its value in the
/// point.
Term covered_pairs(TermStore& store, TakenTransition taken);

}  // namespace ltlrace
