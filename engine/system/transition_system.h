// The one form in which passes and strategies see a formula: a symbolic transition system.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "engine/logic/features.h"
#include "engine/logic/traverse.h"

namespace ltlrace {

/// A tomorrow formula of the closure.
struct Request {
  /// A proposition: true in a state if the previous state asked for `body` there. So
  /// `Next(variable)` stands for the tomorrow formula itself.
  Term variable;
  /// The stepped normal form of what is asked for.
  Term body;
  /// A strong request needs a next state; a weak one is met by there being none.
  bool strong = false;
};

/// A run is a sequence of states in which
///   - the first satisfies `initial` and makes `requests[0]`, the formula itself, true;
///   - `more` is true in all but the last, and the last makes no strong request;
///   - each satisfies `always`, and the body of each request that is true in it.
/// The formula has a model of n states if and only if its system has a run of n states.
///
/// The constraints are first-order and in negation normal form: And, Or and quantifiers over truth
/// values and possibly negated atoms. An atom is a Bool leaf, `Next(variable)`, a predicate, Equal
/// (never over Bool), Less or LessEqual. In the last state, `Next(variable)` is an arbitrary value.
/// Requests occur only as `Next(variable)`, unnegated, so fewer never make a state harder to
/// satisfy.
struct TransitionSystem {
  /// The paper's ℓ: a proposition that says that there is a next state.
  Term more;
  /// Over the current state only.
  Term initial;
  std::vector<Term> always;
  std::vector<Request> requests;
  /// The history variables: one proposition for each yesterday formula. `always` lets it be true
  /// only if its operand held in the previous state, and it occurs unnegated elsewhere, so true is
  /// never the worse value.
  std::vector<Term> history;
  /// A proof may assume this in every state: if there is a run, a shortest one satisfies it. See
  /// engine/search/minimality.h. It need not be in negation normal form.
  Term minimality;

  /// The variables, constants and functions to which a witness gives values.
  std::vector<Symbol> outputs;
  /// Those of the variables among them that number the values of an enumeration.
  std::vector<Symbol> enumerations;
  /// The uninterpreted sorts to which it gives sizes.
  std::vector<Sort> sorts;
  /// Whether `data` is only the position that flexible functions read, and no atom looks at two
  /// states. Then states can be cut out of a run whatever their positions.
  bool data_is_position = false;

  // `collect_variables` works these out from the constraints.

  /// Every Variable that occurs, but for `more` and the requests.
  std::vector<Term> variables;
  /// Those whose next value is constrained, but for the history variables.
  std::vector<Term> data;
  Features features;

  /// The request for the formula itself: true in the first state, and in no other.
  Term start() const { return requests[0].variable; }
  /// The variables of the other requests.
  std::vector<Term> request_variables() const;
  /// All that a state hands to the next: those, the history variables and the data.
  std::vector<Term> state_variables() const;
};

/// Drops the requests that nothing makes, and renews `variables`, `data` and `features`.
void collect_variables(TransitionSystem& system);

/// Replaces `initial`, each of `always` and the body of each request by what `map` gives for it.
void map_constraints(TransitionSystem& system, const std::function<Term(Term)>& map);
/// Replaces each key by its value in all of those, and folds.
void substitute(TermStore& store, TransitionSystem& system, const TermMap& replacements);

// The system as two formulas. A run satisfies the first in its first state and the second in every
// state, and `more` is false in its last state alone.

Term initial_condition(TermStore& store, const TransitionSystem& system);
Term transition_relation(TermStore& store, const TransitionSystem& system);

/// What the formula says outright of rigid symbols alone, which is then true in every state.
std::vector<Term> rigid_facts(const TransitionSystem& system);

}  // namespace ltlrace
