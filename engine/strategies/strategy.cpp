#include "engine/strategies/strategy.h"

#include <array>

#include "engine/analysis/minimality.h"
#include "engine/analysis/pdr/search.h"
#include "engine/strategies/doubling.h"
#include "engine/strategies/explore/explore.h"
#include "engine/strategies/horn.h"
#include "engine/strategies/induction/induction.h"
#include "engine/strategies/propagate/propagate.h"
#include "engine/strategies/tree/tree.h"
#include "engine/strategies/unravel.h"

namespace ltlrace {

std::span<const Strategy> strategies() {
  static constexpr std::array table{
      Strategy{"unravel", "Algorithm 1 of the paper; finds a shortest model", true, run_unravel,
               encode_unravel},
      Strategy{"tree", "the explicit tableau, breadth first; finds a shortest model", true,
               run_tree, draw_tree},
      Strategy{"doubling", "live requests only, with a bound that doubles", true, run_doubling,
               encode_doubling},
      Strategy{"propagate", "substitutes forced values; solves only what is left", true,
               run_propagate, encode_propagate},
      Strategy{"explore", "follows single traces towards the goals; never proves UNSAT", true,
               run_explore, encode_propagate},
      Strategy{"induction", "k-induction, with invariants that it guesses and proves", true,
               run_induction, encode_machine},
      Strategy{"horn", "Horn clauses on Spacer, whose invariant is rechecked", false, run_horn,
               encode_machine},
      Strategy{"pdr", "property-directed reachability over the requests", true, run_pdr,
               encode_machine, true},
  };
  return table;
}

}  // namespace ltlrace
