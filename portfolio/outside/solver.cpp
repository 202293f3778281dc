#include "portfolio/outside/solver.h"

#include <algorithm>
#include <chrono>

namespace ltlrace::portfolio {

Placeholders placeholders_of(const OutsideSolver& solver, const Invocation& invocation) {
  const Limits& limits = invocation.limits;
  constexpr Seconds unlimited = std::chrono::years(1);
  const Seconds least =
      std::min(limits.time.value_or(unlimited), limits.cpu_time.value_or(unlimited));
  const auto time = std::chrono::round<std::chrono::microseconds>(least);
  Placeholders values = solver.parameters;
  values.insert(
      {{"file", invocation.file},
       {"sort", invocation.sort},
       {"timeout", std::to_string(std::chrono::ceil<std::chrono::seconds>(time).count())},
       {"timeout_ms", std::to_string(std::chrono::ceil<std::chrono::milliseconds>(time).count())},
       {"memory", std::to_string(limits.memory / megabyte)},
       {"seed", std::to_string(invocation.seed)}});
  return values;
}

std::vector<std::string> command_of(const OutsideSolver& solver, const Placeholders& values) {
  std::vector<std::string> words = solver.command;
  for (std::size_t i = 1; i < words.size(); ++i) words[i] = fill_placeholders(words[i], values);
  return words;
}

std::vector<std::string> environment_of(const OutsideSolver& solver, const Placeholders& values) {
  std::vector<std::string> entries = solver.environment;
  for (std::string& entry : entries) entry = fill_placeholders(entry, values);
  return entries;
}

}  // namespace ltlrace::portfolio
