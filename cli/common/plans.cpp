#include "cli/common/plans.h"

#include "engine/logic/decimal.h"
#include "support/text.h"

namespace ltlrace::cli {

std::string length_and_metric(const v1::Plan& plan) {
  std::string steps = counted(plan.length, "step");
  if (!plan.metric) return steps;
  if (plan.metric->kind() == v1::Value::Kind::Missing)
    return steps + ", and the metric has no value";
  return steps + ", metric " + decimal_text(Number::parse(plan.metric->str()).value());
}

std::string plan_comments(const v1::Plan& plan, const std::optional<v1::Optimality>& optimality) {
  std::string text = "; " + length_and_metric(plan) + "\n";
  if (!optimality) return text;
  return text +
         (optimality->proved
              ? "; No plan is better.\n"
              : "; It could not be shown to be best: " + one_line(optimality->detail) + "\n");
}

}  // namespace ltlrace::cli
