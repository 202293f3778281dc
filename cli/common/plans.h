// How `solve` and `check` speak of a plan.
#pragma once

#include <optional>
#include <string>

#include "ltlrace/decide.h"

namespace ltlrace::cli {

/// `12 steps, metric 40.5`.
std::string length_and_metric(const v1::Plan& plan);
/// That as a comment, and with `optimality` a second such line.
std::string plan_comments(const v1::Plan& plan, const std::optional<v1::Optimality>& optimality);

}  // namespace ltlrace::cli
