#include "portfolio/worker/query.h"

#include <algorithm>
#include <array>

#include "engine/actions/action_system.h"
#include "engine/formats/format.h"
#include "engine/pddl/validator/validate.h"
#include "portfolio/worker/domain_file.h"

namespace ltlrace::portfolio {

Input read_query_input(std::string_view text, const Query& query) {
  Input input = read_input(text, with_domain(text, query.parse));
  if (query.negate) negate(input);
  return input;
}

FormulaInfo info_of(const Problem& problem) {
  Features features = features_of(problem.formula);
  features.actions = problem.actions && problem.actions->exact;
  features.net = problem.actions && !problem.actions->exact;
  constexpr std::ptrdiff_t many_variables = 24;
  const Shape shape = {
      .wide = std::ranges::count(problem.symbols, Role::Variable, &Symbol::role) > many_variables,
      .enumerations = std::ranges::any_of(problem.symbols, &Sort::is_enumeration, &Symbol::sort)};
  return {features, problem.default_sort, problem.expected, problem.warnings, shape};
}

PlanFacts facts_of(const pddl::Model& model, const pddl::Validation& validation) {
  PlanFacts facts = {validation.length, model.metric.has_value()};
  if (validation.metric) facts.metric = validation.metric->str();
  return facts;
}

std::string_view name(Status status) {
  constexpr std::array<std::string_view, 9> names = {
      "sat", "unsat", "unknown", "timeout", "memout", "error", "bad input", "wrong", "cancelled"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace ltlrace::portfolio
