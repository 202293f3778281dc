// Plans on the command line: how `solve` writes one, and how `check` validates one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/framework/command.h"
#include "engine/witness/check.h"
#include "portfolio/race/optimize.h"

namespace ltlrace::cli {

/// `; 12 steps, metric 40.5`, and with `optimality` a second such line.
std::string plan_comments(const portfolio::PlanFacts& facts,
                          const std::optional<portfolio::Optimality>& optimality);

/// Whether `check` is given a problem in PDDL, and a trace that is neither a witness nor a log.
bool is_plan(const Arguments& arguments, std::string_view trace, const std::string& name);
/// If the plan is accepted, the detail gives its length and metric.
CheckResult check_plan(const Arguments& arguments, std::string_view plan, const std::string& name);

}  // namespace ltlrace::cli
