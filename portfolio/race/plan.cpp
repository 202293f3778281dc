#include "portfolio/race/plan.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::portfolio {
namespace {

bool has_feature(const Features& features, Shape shape, std::string_view name) {
  const std::initializer_list<std::pair<std::string_view, bool>> named = {
      {"propositional", features.propositional()},
      {"linear", !features.propositional() && !features.beyond(linear_arithmetic)},
      {"integers", features.integers},
      {"reals", features.reals},
      {"nonlinear", features.nonlinear},
      {"functions", features.functions},
      {"sorts", features.sorts},
      {"quantifiers", features.quantifiers},
      {"bits", features.bits},
      {"arrays", features.arrays},
      {"shifts", features.shifts},
      {"past", features.past},
      {"actions", features.actions},
      {"net", features.net},
      {"wide", shape.wide},
      {"enumerations", shape.enumerations},
  };
  for (const auto& [known, value] : named) {
    if (known == name) return value;
  }
  std::vector<std::string_view> names;
  names.reserve(named.size());
  for (const auto& [known, value] : named) names.push_back(known);
  throw InputError(fmt::format("{} is no feature of a formula{}\nJoin these with !, & and |: {}",
                               quote(name), suggestion(name, names), fmt::join(names, ", ")));
}

}  // namespace

// It reads the whole text, whatever its value, so that any formula shows a mistake in it.
bool meets(const Features& features, std::string_view condition, Shape shape) {
  bool some_case = false;
  bool this_case = true;
  for (std::size_t start = 0; start <= condition.size();) {
    const std::size_t end = std::min(condition.find_first_of("&|", start), condition.size());
    const std::string_view literal = trim(condition.substr(start, end - start));
    const bool negated = literal.starts_with('!');
    this_case &= has_feature(features, shape, trim(literal.substr(negated ? 1 : 0))) != negated;
    if (end == condition.size() || condition[end] == '|') {
      some_case |= this_case;
      this_case = true;
    }
    start = end + 1;
  }
  return some_case;
}

Plan select_members(const Plan& candidates, const Features& features, std::size_t cores,
                    Shape shape) {
  Plan plan;
  for (const Member& candidate : candidates) {
    const auto is_met = [&](const std::string& condition) {
      return meets(features, condition, shape);
    };
    const auto repeats = [&](const Member& other) {
      return (candidate.listed || other.listed) && other.solver == candidate.solver;
    };
    if (std::ranges::all_of(candidate.conditions, is_met) && std::ranges::none_of(plan, repeats)) {
      plan.push_back(candidate);
    }
  }
  std::ranges::stable_sort(plan, {}, &Member::delay);
  for (std::size_t i = 0; i < std::min(cores, plan.size()); ++i) {
    plan[i].delay = {};
    if (plan.size() > cores) continue;
    plan[i].nice = 0;
    plan[i].demotion.reset();
  }
  for (Member& member : plan) {
    if (cores > 2 && member.demotion) member.demotion->pause = {};  // It would leave a core idle.
  }
  return plan;
}

}  // namespace ltlrace::portfolio
