#include "engine/strategies/strategy.h"

#include <array>

#include "engine/strategies/doubling.h"
#include "engine/strategies/unravel.h"

namespace ltlrace {

std::span<const Strategy> strategies() {
  static constexpr std::array table{
      Strategy{"unravel", "Algorithm 1 of the paper; finds a shortest model", true, run_unravel,
               encode_unravel},
      Strategy{"doubling", "live requests only, with a bound that doubles", true, run_doubling,
               encode_doubling},
  };
  return table;
}

}  // namespace ltlrace
