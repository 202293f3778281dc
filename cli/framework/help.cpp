#include "cli/framework/help.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/framework/arguments.h"

namespace ltlrace::cli {
namespace {

constexpr std::size_t help_width = 100;

// Breaks text that starts at column `indent` into lines that all do.
std::string wrap(std::string_view text, std::size_t indent) {
  std::string lines;
  while (indent + text.size() > help_width) {
    const auto space = text.rfind(' ', help_width - indent);
    if (space == std::string_view::npos) break;
    lines += fmt::format("{}\n{:{}}", text.substr(0, space), "", indent);
    text.remove_prefix(space + 1);
  }
  return fmt::format("{}{}\n", lines, text);
}

std::string entry(const std::string& term, const std::string& meaning, std::size_t indent) {
  const bool fits = term.size() + 4 <= indent;
  return (fits ? fmt::format("  {:{}}", term, indent - 2)
               : fmt::format("  {}\n{:{}}", term, "", indent)) +
         wrap(meaning, indent);
}

std::string value_name(const Option& option) {
  if (!option.choices.empty()) return fmt::format("{}", fmt::join(option.choices, "|"));
  return option.value.empty() && is_positional(option) ? option.names : option.value;
}

}  // namespace

std::string signature(const Option& option) {
  std::string value = value_name(option) + (option.repeatable ? "..." : "");
  if (is_positional(option)) return value;
  const std::string names = fmt::format("{}", fmt::join(names_of(option), ", "));
  return option.value.empty() ? names : names + ' ' + value_name(option);
}

std::string synopsis(const Command& command) {
  std::string line = "ltlrace " + command.name;
  bool has_more = false;
  for (const Option& option : command.options) {
    if (is_positional(option)) {
      line += option.required ? ' ' + signature(option) : " [" + signature(option) + ']';
    } else if (option.required) {
      line += ' ' + names_of(option).back() + ' ' + value_name(option);
    } else {
      has_more = true;
    }
  }
  return has_more ? line + " [OPTIONS]" : line;
}

std::string help(const Command& command) {
  std::string text = fmt::format("{}\nUsage: {}\n\n", wrap(command.summary, 0), synopsis(command));
  for (const Option& option : command.options) text += entry(signature(option), option.help, 28);
  text += entry("-h, --help", "Show this help", 28);
  if (!command.examples.empty()) text += "\nExamples:\n";
  for (const std::string& example : command.examples) text += "  " + example + '\n';
  return text;
}

std::string overview(const std::vector<Command>& commands) {
  std::string text = fmt::format(
      "ltlrace: {}\n\nUsage: ltlrace COMMAND [OPTIONS]\n"
      "       ltlrace COMMAND --help\n       ltlrace --version\n\nCommands:\n",
      program_description);
  for (const Command& command : commands) text += entry(command.name, command.summary, 13);
  text += "\nExamples:\n";
  for (const Command& command : commands) {
    if (!command.examples.empty()) text += "  " + command.examples.front() + '\n';
  }
  return text + "\nExit status: " + wrap(exit_statuses, 13);
}

}  // namespace ltlrace::cli
