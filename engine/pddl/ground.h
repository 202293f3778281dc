// From a model in PDDL to a problem of ours, which keeps its ground actions.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/logic/problem.h"
#include "engine/pddl/model.h"

namespace ltlrace::pddl {

struct GroundOptions {
  /// A formula in our syntax, whose names are to be defined.
  std::string_view property = {};
  /// The metric of a plan must beat this. Without a metric, its length must be less.
  std::optional<Number> better_than = {};
};

struct Grounded {
  /// It has a variable for each atom and fluent that can change, such as `fuel plane1`.
  Problem problem;
  /// For each name in the property that is a ground atom, fluent or action, its meaning.
  std::vector<std::pair<std::string, Term>> definitions;
};

/// Throws InputError if the result would be larger than the limits.
Grounded ground(const Model& model, const GroundOptions& options = {});

}  // namespace ltlrace::pddl
