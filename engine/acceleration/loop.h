// Loop acceleration: one transition for any number of repetitions of another.
#pragma once

#include "engine/acceleration/transition.h"

namespace ltlrace {

/// Where a body may choose a value within bounds that move with the state, each iteration keeps the
/// distance to a bound that the model had, or goes to the upper or the lower bound.
enum class ParameterChoice : std::uint8_t { AsTaken, Greatest, Least };

/// Where the count would be multiplied by a variable, the loop may be confined to the value that
/// the variable had, which keeps it linear.
enum class CountProducts : std::uint8_t { Avoided, Allowed };

/// A transition for two or more repetitions of the body, whose rows say how. It need not allow all
/// of them, but does allow two from the point that it comes with. Nothing if no such one is found.
std::optional<TakenTransition> accelerate(TermStore& store, TakenTransition body,
                                          ParameterChoice choice, CountProducts products);

}  // namespace ltlrace
