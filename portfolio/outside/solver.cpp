#include "portfolio/outside/solver.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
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
  if (solver.is_planner()) {
    const std::string& domain = invocation.domain.empty() ? invocation.file : invocation.domain;
    values.emplace("domain", domain.starts_with('-') ? "./" + domain : domain);
  }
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

std::string setup_word(const std::string& text) {
  const auto is_special = [](unsigned char c) {
    return c <= ' ' ||
           std::string_view("\"\\[];").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::none_of(text, is_special)) return text;
  std::string quoted = "\"";
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ') {
      quoted += fmt::format("\\x{:02x}", static_cast<int>(c));
    } else {
      quoted.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
    }
  }
  return quoted + '"';
}

std::string setup_list(std::vector<std::string> words) {
  for (std::string& word : words) word = setup_word(word);
  return fmt::format("[{}]", fmt::join(words, " "));
}

}  // namespace ltlrace::portfolio
