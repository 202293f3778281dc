#include "engine/witness/check.h"

#include "engine/witness/evaluator.h"
#include "engine/witness/explain.h"

namespace ltlrace {

CheckResult check_witness(Problem& problem, const Witness& witness, const SentenceOracle& oracle) {
  using namespace witness;
  if (auto defect = find_defect(problem, witness))
    return {CheckStatus::Rejected, *std::move(defect)};
  Structure structure(problem, witness);
  Evaluator evaluator(problem, structure, oracle);
  const Truth value = evaluator.evaluate(problem.formula, 0);
  if (value == Truth::True) return {CheckStatus::Accepted, {}};
  return {value == Truth::False ? CheckStatus::Rejected : CheckStatus::Unchecked,
          explain(problem, structure, evaluator, value)};
}

}  // namespace ltlrace
