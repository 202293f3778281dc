#include "engine/witness/check.h"

#include "engine/witness/evaluator.h"
#include "engine/witness/explain.h"
#include "engine/witness/far/far_check.h"

namespace ltlrace {
namespace {

CheckResult check_states(Problem& problem, const Witness& witness, const SentenceOracle& oracle) {
  using namespace witness;
  Structure structure(problem, witness);
  Evaluator evaluator(problem, structure, oracle);
  const Truth value = evaluator.evaluate(problem.formula, 0);
  if (value == Truth::True) return {CheckStatus::Accepted, {}};
  return {value == Truth::False ? CheckStatus::Rejected : CheckStatus::Unchecked,
          explain(problem, structure, evaluator, value)};
}

}  // namespace

CheckResult check_witness(Problem& problem, const Witness& witness, const SentenceOracle& oracle) {
  using namespace witness;
  if (auto defect = find_defect(problem, witness))
    return {CheckStatus::Rejected, *std::move(defect)};
  if (!witness.has_loops()) return check_states(problem, witness, oracle);
  CheckResult result = check_segments(problem, witness);
  // The states, where they are few enough, settle more and explain a rejection better.
  if (result.status == CheckStatus::Accepted || !witness.can_expand()) return result;
  return check_states(problem, expanded(witness), oracle);
}

}  // namespace ltlrace
