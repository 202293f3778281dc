// In how many states of a model the truth of each subformula matters.
#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>

#include "engine/logic/term.h"

namespace ltlrace {

/// The states in which a subformula must be true, or those in which it must be false, to justify
/// the whole formula in one model. `F a` needs a in one state, and `G a` in many. Any other value
/// names one state: subformulas that have the same are needed in the same state, if at all.
enum class Demand : std::uint64_t { None, Many, FirstState };

/// For a formula that must be false, then for one that must be true.
using Demands = std::array<Demand, 2>;

/// Adds to `demands` what the operands of `formula` get from its own demand in this polarity. The
/// formula has no Ite, and of a quantifier nothing is passed on.
void pass_demand_on(Term formula, bool positive, std::unordered_map<Term, Demands>& demands);

}  // namespace ltlrace
