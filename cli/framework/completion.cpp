#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/framework/arguments.h"
#include "cli/framework/help.h"

namespace ltlrace::cli {
namespace {

// Names of configurations, families and suites are asked of the program, so they never go stale.
constexpr std::string_view completion_script =
    R"bash(# Bash completion for ltlrace, made from the definition of its command line.

_ltlrace_words() {{
  mapfile -t -O "${{#COMPREPLY[@]}}" COMPREPLY < <(compgen -W "$1" -- "$word")
}}

_ltlrace_paths() {{
  compopt -o filenames 2>/dev/null
  mapfile -t -O "${{#COMPREPLY[@]}}" COMPREPLY < <(compgen "$1" -- "$word")
}}

_ltlrace_listed() {{
  _ltlrace_words "$("${{COMP_WORDS[0]}}" list "$1" 2>/dev/null | grep -o '^[a-z][a-z0-9/_-]*')"
}}

_ltlrace() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    _ltlrace_words '{} --help --version'
    return
  fi
  case ${{COMP_WORDS[1]}} in
{}  esac
}}

complete -F _ltlrace ltlrace
)bash";

// The shell commands that offer this option's values.
std::string offer(const Option& option) {
  if (!option.choices.empty()) {
    return fmt::format("_ltlrace_words '{}'; ", fmt::join(option.choices, " "));
  }
  std::string commands;
  for (const auto& [mark, command] : {std::pair{"CONFIG", "_ltlrace_listed configs; "},
                                      {"FAMILY", "_ltlrace_listed families; "},
                                      {"SUITE", "_ltlrace_listed suites; "},
                                      {"FILE", "_ltlrace_paths -f; "},
                                      {"DIR", "_ltlrace_paths -d; "}}) {
    if (option.value.find(mark) != std::string::npos) commands += command;
  }
  if (commands.empty() && option.value.find('.') != std::string::npos) {
    return "_ltlrace_paths -f; ";  // As in `OLD.csv`.
  }
  return commands;
}

std::string branch(const Command& command) {
  std::string flags = "--help";
  std::string values;
  std::string positional;
  for (const Option& option : command.options) {
    if (is_positional(option)) {
      if (positional.find(offer(option)) == std::string::npos) positional += offer(option);
      continue;
    }
    flags += fmt::format(" {}", fmt::join(names_of(option), " "));
    if (option.value.empty()) continue;
    values +=
        fmt::format("        {}:*) {};;\n", fmt::join(names_of(option), ":* | "), offer(option));
  }
  return fmt::format(
      "    {})\n      case $previous:$word in\n{}        *:-*) _ltlrace_words '{}' ;;\n"
      "        *) {};;\n      esac ;;\n",
      command.name, values, flags, positional);
}

}  // namespace

std::string bash_completion(const std::vector<Command>& commands) {
  std::vector<std::string> names;
  std::string branches;
  for (const Command& command : commands) {
    names.push_back(command.name);
    branches += branch(command);
  }
  return fmt::format(completion_script, fmt::join(names, " "), branches);
}

}  // namespace ltlrace::cli
