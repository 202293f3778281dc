// Twice the time at equal effort: after solving, it computes for as long again as the whole worker
// has, start-up included.
#include <ctime>

#include "benchmarks/gate/wrap.h"

namespace ltlrace::gate {

Answer slowed_solve(Problem& problem, const Config& config, const SolveOptions& options) {
  Answer answer = real_solve(problem, config, options);
  const std::clock_t spent = std::clock();
  while (std::clock() < 2 * spent) {
  }
  return answer;
}

}  // namespace ltlrace::gate
