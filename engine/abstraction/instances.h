// Ground instances in place of what a quantifier says about a function.
#pragma once

#include <optional>

#include "engine/system/transition_system.h"

namespace ltlrace {

/// Whether a function, predicate or array is applied to a bound variable. Solvers refute such
/// formulas well, but seldom find them a model.
bool quantifies_over_functions(Term formula);

/// A consequence of `formula`, which is in negation normal form: each outermost universal
/// quantifier over a function gives way to its instances at the arguments that the formula has.
Term instantiate(TermStore& store, Term formula);

/// The system with such instances. It has more runs, and a solver can find them. Nothing if no
/// quantifier has been replaced.
std::optional<TransitionSystem> instantiate(TermStore& store, TransitionSystem system);

}  // namespace ltlrace
