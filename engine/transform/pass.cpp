#include "engine/transform/pass.h"

#include <array>

namespace ltlrace {

// Each is defined in the file of its name.
FormulaRewrite merge_next;
SystemRewrite skolemize, hoist_always, freeze;

std::span<const Pass> passes() {
  static constexpr std::array table{
      Pass{.name = "merge-next",
           .summary = "X a & X b becomes X(a & b), in the outermost conjunction",
           .why_sound = "both ask for one next state in which a and b hold",
           .keeps_length = true,
           .on_formula = merge_next},
      Pass{.name = "skolemize",
           .summary = "an exists outside every forall becomes a variable",
           .why_sound = "it occurs only positively, and each state chooses its own value",
           .keeps_length = true,
           .on_system = skolemize},
      Pass{.name = "hoist-always",
           .summary = "a conjunct under an outermost G holds in every state, with no request",
           .why_sound = "every run makes that request in every state",
           .keeps_length = true,
           .on_system = hoist_always},
      Pass{.name = "freeze",
           .summary = "a variable that every step keeps becomes a constant",
           .why_sound = "it has one value throughout each run",
           .keeps_length = true,
           .on_system = freeze},
  };
  return table;
}

}  // namespace ltlrace
