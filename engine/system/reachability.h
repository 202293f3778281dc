// A transition system as a reachability problem: can a last state be reached from an initial one?
#pragma once

#include <map>
#include <vector>

#include "engine/system/transition_system.h"

namespace ltlrace {

/// A run is a sequence of states of which the first satisfies `initial`, each but the last `step`,
/// and the last `last`. The runs are those of the system. `more` and the constants are gone, and so
/// are the requests whose values are the same in every run.
///
/// Any variable that is not in `state` is local: it belongs to one formula in one state. Only
/// `step` holds `Next(variable)`, and only of the state variables.
struct Reachability {
  std::vector<Term> state;
  Term initial;
  Term step;
  Term last;
  /// The variable that holds each of the system's outputs. For a constant, every step keeps it.
  std::map<Symbol, Term> outputs;
  /// Those of the variables that number the values of an enumeration.
  std::vector<Term> enumerations;
  /// The outputs that only `initial` constrains.
  std::vector<Term> initial_locals;
  /// Each variable that stands for a constant, with that constant.
  TermMap constants;
  /// What the system's own state satisfies in every run, of the requests that are gone.
  Term requests_made;
};

/// Throws Unsupported if the system has quantifiers, functions or uninterpreted sorts.
Reachability as_reachability(TermStore& store, const TransitionSystem& system);

/// Turns an inductive invariant of the problem into one of its system.
Term system_invariant(TermStore& store, const TransitionSystem& system, const Reachability& problem,
                      Term invariant);

}  // namespace ltlrace
