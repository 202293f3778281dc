#include "cli/common/plans.h"

#include "cli/common/formula_input.h"
#include "engine/formats/format.h"
#include "engine/formats/pddl/pddl.h"
#include "engine/formats/pddl/plans.h"
#include "engine/logic/decimal.h"
#include "engine/solve.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

std::string length_and_metric(const portfolio::PlanFacts& facts) {
  std::string steps = counted(facts.length, "step");
  if (!facts.has_metric) return steps;
  if (!facts.metric) return steps + ", and the metric has no value";
  return steps + ", metric " + decimal_text(Number::parse(*facts.metric).value());
}

/// Only a property needs the problem to be grounded.
CheckResult check_property(const FormulaInput& formula, const Source& plan, bool counterexample) {
  Input input = read_input(formula.text, formula.options);
  if (counterexample) negate(input);
  const Witness run = witness_of_valid_plan(input, plan);
  CheckResult result = check(input.problem, run);
  if (counterexample && result.status == CheckStatus::Rejected)
    result.detail = "the property holds on this plan, so it is no counterexample";
  return result;
}

}  // namespace

std::string plan_comments(const portfolio::PlanFacts& facts,
                          const std::optional<portfolio::Optimality>& optimality) {
  std::string text = "; " + length_and_metric(facts) + "\n";
  if (!optimality) return text;
  return text +
         (optimality->proved
              ? "; No plan is better.\n"
              : "; It could not be shown to be best: " + one_line(optimality->detail) + "\n");
}

bool is_plan(const Arguments& arguments, std::string_view trace, const std::string& name) {
  const std::string from = arguments.get("--from").value_or("");
  const bool named = arguments.has("--domain") ||
                     lower_case(arguments.get("file").value_or("")).ends_with(".pddl");
  if (from.empty() ? !named : from != "pddl") return false;
  const std::size_t start = trace.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  return !lower_case(name).ends_with(".csv") &&
         (start == std::string_view::npos || trace[start] != '{');
}

CheckResult check_plan(const Arguments& arguments, std::string_view plan, const std::string& name) {
  const FormulaInput formula = read_formula(arguments);
  const pddl::Model model =
      read_pddl_model(Source(formula.options.name, formula.text), formula.options);
  for (const std::string& warning : model.warnings) warn(warning);
  const Source source(name, plan);
  const pddl::Validation validation = pddl::validate(model, source);
  if (!validation.failure.empty()) return {CheckStatus::Rejected, validation.failure};
  const bool counterexample = arguments.has("--validity");
  if (formula.options.property || counterexample) {
    CheckResult result = check_property(formula, source, counterexample);
    if (result.status != CheckStatus::Accepted) return result;
  }
  return {CheckStatus::Accepted, length_and_metric(portfolio::facts_of(model, validation)) +
                                     (counterexample ? "; the property is false on it" : "")};
}

}  // namespace ltlrace::cli
