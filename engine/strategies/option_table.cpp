// One row for each option. `ltlrace list options`, validation and the `ablation` suite's test all
// read this table. A strategy reads its options from `Options`.
#include "engine/smt/settings.h"
#include "engine/strategies/options.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

std::vector<OptionInfo> make_option_table() {
  using Words = std::vector<std::string_view>;
  const Words on{"on", "off"};
  const Words with_passes{"doubling", "propagate", "explore",   "induction",  "horn",
                          "pdr",      "blocks",    "locations", "accelerate", "synthesis"};
  const Words on_graphs{"blocks", "locations"};
  Words on_systems = with_passes;
  on_systems.insert(on_systems.begin(), "unravel");

  std::vector<OptionInfo> table{
      {"seed", {}, {"none"}, "Seeds the solver's random choices", {}, 0, SolverSettings::max_seed},
      {"sharing",
       {},
       on,
       "In a race, passes invariants and refuted lengths to and from the others"},
      {"passes", with_passes, {"all", "none"}, "Which passes run, unless set one by one"},
      {"passes", {"unravel"}, {"none", "all"}, "The same; the paper's algorithm has none"},
  };
  for (const Pass& pass : passes()) {
    table.push_back({pass.name, on_systems, on, pass.summary, "passes"});
  }
  // clang-format off
  table.insert(table.end(), {
    {"direction", {"unravel"}, {"both", "one"}, "A request is equivalent to its body, or only implies it"},
    {"direction", {"doubling"}, {"one", "both"}, "A request only implies its body, or is equivalent to it"},
    {"solving", {"unravel", "doubling", "induction"}, {"incremental", "fresh"}, "One solver for all bounds, or a new one for each query"},
    {"bits-as-integers", {"induction", "pdr", "blocks", "locations"}, on, "First reads bit-vectors as integers that wrap around, except on CaDiCaL"},
    {"growth", {"doubling"}, {"2"}, "The factor by which the bound grows; with 1, it grows by one state", {}, 1, 16},
    {"live-requests", {"doubling"}, on, "Encodes a request only in the states where it can be made"},

    {"probing", {"propagate"}, on, "Keeps the bounds that all cases of a disjunction share"},
    {"cycles", {"propagate"}, on, "Proves UNSAT when the forced values repeat"},
    {"greedy", {"propagate", "explore"}, on, "Tries to finish a model greedily before it calls the solver"},
    {"fast-forward", {"explore"}, on, "Follows forced steps first, and jumps over their loops"},
    {"depth-first", {"explore"}, on, "Searches depth first, towards the nearest goal"},
    {"best-first", {"explore"}, on, "Searches best first, by the distance to all goals"},
    {"step-counts", {"explore"}, on, "Asks the solver how often to take each constant step"},

    {"minimality", {"induction", "horn", "locations"}, on, "Assumes that a run makes no needless request, and ends when it can"},
    {"simple-path", {"induction"}, on, "Assumes that no state is subsumed by an earlier one"},
    {"invariants", {"induction", "horn"}, {"all", "none"}, "Which invariants are sought, unless set one by one"},
    {"bounds", {"induction", "horn"}, on, "Invariants: bounds and affine equalities", "invariants"},
    {"congruences", {"induction", "horn"}, on, "Invariants: congruences", "invariants"},
    {"pairs", {"induction", "horn"}, on, "Invariants: bounds on pairs of variables", "invariants"},
    {"remainders", {"induction"}, on, "Invariants: remainders that never occur", "invariants"},
    {"quadratic-bounds", {"induction"}, on, "Invariants: bounds and equalities of degree 2", "invariants"},
    {"clauses", {"induction"}, on, "Invariants: clauses over the atoms, from a short run of pdr", "invariants"},
    {"all-indices", {"induction"}, on, "Invariants: facts about the cells of arrays, for all indices", "invariants"},
    {"partitioning", {"induction", "horn"}, on, "Also seeks invariants for each guard, set of requests or phase"},
    {"integer-scaling", {"induction"}, on, "Also tries with integers for the reals that stay multiples of 1/D"},

    {"atoms", {"pdr"}, on, "Tracks the formula's atoms over the data, beside the requests"},
    {"last-state", {"pdr"}, on, "Adds what each request implies for the last state"},
    {"generalize", {"pdr"}, on, "Drops literals from a lemma one by one, beyond the solver's core"},
    {"depth-first", {"pdr"}, on, "Gives a depth-first search a share of the queries"},
    {"data", {"pdr"}, on, "Goes on over the values of the variables, where the atoms do not suffice"},
    {"control-flow", {"pdr"}, on, "Over the data: gives each value of a program counter a location"},
    {"simulation", {"pdr"}, on, "Over the data: reaches states by random walks, which no lemma may exclude"},
    {"extrapolate", {"pdr"}, on, "Over the data: joins lemmas that differ only in their constants"},

    {"control-flow", on_graphs, on, "Gives each value of the propositions and enumerations a location"},
    {"explicit-values", on_graphs, on, "Also follows other variables while they take few values"},
    {"implied-guards", on_graphs, on, "Drops from a guard what every edge to its location makes true"},
    {"large-blocks", on_graphs, on, "Merges the steps between loop heads into single edges"},
    {"inductive-step", {"blocks"}, on, "Tries the step of k-induction; without it, only models are sought"},
    {"invariants", {"locations"}, {"all", "none"}, "Whether Spacer is given proved bounds, equalities and congruences"},
    {"cells", {"locations"}, {"off", "on"}, "Follows a few cells in place of each array, for quantified invariants"},

    {"nested-loops", {"accelerate"}, on, "Also accelerates moves among which there is a loop"},
    {"blocking", {"accelerate"}, on, "Leaves out the paths that a loop would shorten, which can prove UNSAT"},

    {"exceptions", {"synthesis"}, on, "Lets a function differ from a linear one at a few points"},

    {"lookahead", {"heuristic"}, on, "Follows the relaxed plan as far as it goes, and repeats its actions"},
    {"resources", {"heuristic"}, on, "Adds to the relaxed plan the actions that produce what it consumes"},
    {"dominance", {"heuristic"}, on, "Drops a state if another is at least as good in each monotone variable"},
    {"subgoals", {"patterns"}, on, "Keeps a plan that reaches some of the goals, and goes on from its end"},
  });
  // clang-format on
  // These techniques decided too few formulas to be kept. Suites that name them must still load.
  const auto retire = [&](std::string_view name, const Words& strategies) {
    table.push_back({.name = name,
                     .strategies = strategies,
                     .values = on,
                     .help = "Has no effect",
                     .has_effect = false});
  };
  for (const char* name : {"implications", "ratios", "polynomials", "late-invariants"})
    retire(name, {"induction"});
  for (const char* name : {"equal-variables", "conditional-updates"}) retire(name, on_graphs);
  return table;
}

}  // namespace

std::span<const OptionInfo> option_table() {
  static const std::vector<OptionInfo> table = make_option_table();
  return table;
}

}  // namespace ltlrace
