#include "engine/strategies/strategy.h"

#include <algorithm>
#include <array>

#include "engine/search/minimality.h"
#include "engine/search/path.h"
#include "engine/strategies/library_options.h"
#include "engine/transform/pipeline.h"
#include "support/error.h"

namespace ltlrace {

// Each is defined in the file or folder of its strategy's name.
RunOnSystem run_unravel, run_doubling, run_propagate, run_explore, run_induction, run_horn, run_pdr,
    run_blocks, run_locations, run_accelerate, run_synthesis;
EncodeSystem encode_unravel, encode_doubling, encode_propagate;
RunOnFormula run_tree, run_heuristic, run_patterns;
EncodeFormula draw_tree;

namespace {

/// A division by a variable counts as a function. The strategies refuse real ones themselves.
constexpr Theories action_theories = any_arithmetic.with(Theory::Functions);

std::string encode_any_paths(Task& task, const TransitionSystem& system,
                             const Options& /*options*/) {
  return encode_paths(task, system);
}

std::string encode_minimal_paths(Task& task, const TransitionSystem& system,
                                 const Options& options) {
  const Minimality rules = options.has("minimality") ? minimality_of(options) : Minimality::Full;
  return encode_paths(task, with_minimality(task.store(), system, rules));
}

std::string encode_without_passes(Task& task) {
  return encode_paths(task, Pipeline(task.problem, {}, true).system());
}

std::string encode_residual(Task& task, const TransitionSystem& system,
                            const Options& /*options*/) {
  return encode_propagate(task, system, Options("propagate"));
}

}  // namespace

std::span<const Strategy> strategies() {
  static constexpr std::array table{
      Strategy{.name = "unravel",
               .summary = "Algorithm 1 of the paper; finds a shortest model",
               .theories = first_order_theories,
               .run = run_unravel,
               .encode = encode_unravel,
               .shortest = true},
      Strategy{.name = "tree",
               .summary = "the explicit tableau, breadth first; finds a shortest model",
               .theories = first_order_arithmetic,
               .run_on_formula = run_tree,
               .encode_formula = draw_tree,
               .shortest = true,
               .certifies = false},
      Strategy{.name = "doubling",
               .summary = "live requests only, with a bound that doubles",
               .theories = first_order_theories,
               .run = run_doubling,
               .encode = encode_doubling},
      Strategy{.name = "propagate",
               .summary = "substitutes forced values; solves only what is left",
               .theories = first_order_arithmetic,
               .run = run_propagate,
               .encode = encode_propagate},
      Strategy{.name = "explore",
               .summary = "follows single traces towards the goals; never proves UNSAT",
               .theories = first_order_arithmetic,
               .run = run_explore,
               .encode = encode_residual,
               .certifies = false},
      Strategy{.name = "induction",
               .summary = "k-induction, with invariants that it guesses and proves",
               .theories = first_order_theories,
               .run = run_induction,
               .encode = encode_minimal_paths,
               .runs_on_cadical = true},
      Strategy{.name = "horn",
               .summary = "Horn clauses on Spacer, whose invariant is rechecked",
               .theories = first_order_arithmetic,
               .run = run_horn,
               .encode = encode_minimal_paths,
               .runs_on_cvc5 = false},
      Strategy{.name = "pdr",
               .summary = "property-directed reachability over the requests and the data",
               .theories = first_order_theories,
               .run = run_pdr,
               .encode = encode_minimal_paths,
               .runs_on_cadical = true},
      Strategy{.name = "blocks",
               .summary = "k-induction on the control-flow graph, in large blocks",
               .theories = any_arithmetic.with(Theory::Bits).with(Theory::Arrays),
               .run = run_blocks,
               .encode = encode_any_paths},
      Strategy{.name = "locations",
               .summary = "an invariant for each location of that graph, with Spacer",
               .theories = linear_arithmetic.with(Theory::Bits).with(Theory::Arrays),
               .run = run_locations,
               .encode = encode_any_paths,
               .runs_on_cvc5 = false},
      Strategy{.name = "accelerate",
               .summary = "takes whole loops in one move; finds far models",
               .theories = any_arithmetic,
               .run = run_accelerate,
               .encode = encode_any_paths},
      Strategy{.name = "synthesis",
               .summary = "tries linear functions under quantifiers; never proves UNSAT",
               .theories = first_order_arithmetic,
               .run = run_synthesis,
               .encode = encode_any_paths,
               .certifies = false},
      Strategy{.name = "heuristic",
               .summary = "best-first search over the states of guarded actions",
               .theories = action_theories,
               .run_on_formula = run_heuristic,
               .encode_formula = encode_without_passes,
               .certifies = false,
               .runs_on_cvc5 = false},
      Strategy{.name = "patterns",
               .summary = "a whole sequence of guarded actions, each repeated, in one step",
               .theories = action_theories,
               .run_on_formula = run_patterns,
               .encode_formula = encode_without_passes,
               .certifies = false},
  };
  return table;
}

const Strategy& strategy_named(std::string_view name) {
  const auto found = std::ranges::find(strategies(), name, &Strategy::name);
  if (found == strategies().end()) throw InputError("there is no strategy " + std::string(name));
  return *found;
}

}  // namespace ltlrace
