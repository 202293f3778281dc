#include "engine/transform/pass.h"

#include <array>

namespace ltlrace {

// Each is defined in the file of its name.
FormulaRewrite merge_next;
SystemRewrite skolemize, hoist_always, shift_past, normalize_steps, freeze, skip_prefix,
    end_at_goal, prophecy;

std::span<const Pass> passes() {
  static constexpr std::array table{
      Pass{.name = "merge-next",
           .summary = "X a & X b becomes X(a & b), in the outermost conjunction",
           .why_sound = "both ask for one next state in which a and b hold",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_formula = merge_next},
      Pass{.name = "skolemize",
           .summary = "an exists outside every forall becomes a variable",
           .why_sound = "it occurs only positively, and each state chooses its own value",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_system = skolemize},
      Pass{.name = "hoist-always",
           .summary = "a conjunct under an outermost G holds in every state, with no request",
           .why_sound = "every run makes that request in every state",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_system = hoist_always},
      Pass{.name = "shift-past",
           .summary = "a constraint of every state on previous values becomes one on next values",
           .why_sound = "each state but the first is the next one of another",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_system = shift_past},
      Pass{.name = "normalize-steps",
           .summary = "steps get one form, with each next value alone on its side",
           .why_sound = "each constraint gives way to an equivalent one",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_system = normalize_steps},
      Pass{.name = "freeze",
           .summary = "a variable that every step keeps becomes a constant",
           .why_sound = "it has one value throughout each run",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_system = freeze},
      Pass{.name = "skip-prefix",
           .summary =
               "the first states, where the formula spells them out, become the initial condition",
           .why_sound = "every run passes them, and none ends in them",
           .theories = any_arithmetic,
           .certifies = false,
           .on_system = skip_prefix},
      Pass{.name = "end-at-goal",
           .summary = "a run ends where it meets its only goal",
           .why_sound = "any run can be cut off there",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_system = end_at_goal},
      Pass{.name = "prophecy",
           .summary = "an index of an array that only one goal reads becomes a constant",
           .why_sound = "a run needs that goal in one state only",
           .theories = first_order_theories,
           .keeps_length = true,
           .on_system = prophecy},
  };
  return table;
}

}  // namespace ltlrace
