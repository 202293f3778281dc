// Planning problems for the tests, each as one text with its domain.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/formats/format.h"
#include "engine/pddl/validator/validate.h"
#include "engine/solve.h"

namespace ltlrace::test {

/// `domain` and `problem` are the sections of each.
std::string task_text(const std::string& domain, const std::string& problem);
Input read_task(const std::string& text, std::optional<std::string> property = {});
pddl::Validation validate_plan(const Input& input, const std::string& plan);

struct RandomTask {
  std::string text;
  std::optional<std::string> property;
  /// Each way to write a step, as a line.
  std::vector<std::string> steps;
};

RandomTask random_task(std::uint32_t seed);

}  // namespace ltlrace::test
