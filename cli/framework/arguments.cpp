#include "cli/framework/arguments.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <sstream>

#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

CLI::Option* define(CLI::App& app, const Option& option) {
  if (option.value.empty() && !is_positional(option)) return app.add_flag(option.names);
  CLI::Option* defined = app.add_option(option.names)->take_all();
  if (option.repeatable && is_positional(option)) defined->expected(1, -1)->allow_extra_args();
  return defined;
}

[[noreturn]] void reject(const Command& command, const std::string& why) {
  throw InputError(fmt::format("{}\nSee `ltlrace {} --help`.", why, command.name));
}

// A choice may be typed in any case, and is passed on as the definition spells it.
std::string choice_of(const Command& command, const Option& option, const std::string& value) {
  for (const std::string& choice : option.choices) {
    if (lower_case(choice) == lower_case(value)) return choice;
  }
  reject(command,
         fmt::format("{} takes one of {}, not '{}'{}",
                     is_positional(option) ? command.name : names_of(option).back(),
                     fmt::join(option.choices, ", "), value, suggestion(value, option.choices)));
}

std::vector<std::string> values_of(const Command& command, const Option& option,
                                   std::vector<std::string> values) {
  const std::string name = is_positional(option) ? option.value : names_of(option).back();
  if (option.required && values.empty()) reject(command, name + " is required");
  if (!option.value.empty() && !option.repeatable && values.size() > 1) {
    reject(command, name + " can be given only once" +
                        (name == "--config" ? "; for a race, write a+b" : ""));
  }
  if (option.choices.empty()) return values;
  for (std::string& value : values) value = choice_of(command, option, value);
  return values;
}

/// Where a second file belongs, for those who write it as other tools take it.
std::string place_of_file(const std::string& word, const std::vector<std::string>& known) {
  const auto has = [&](const char* flag) { return std::ranges::count(known, flag) > 0; };
  if (has("--domain") && word.ends_with(".pddl"))
    return ": FILE is the problem, and its domain goes after --domain";
  return has("--trace") ? ": FILE is the model, and a log, plan or witness goes after -t" : "";
}

void reject_extras(const Command& command, const std::vector<std::string>& extras) {
  std::vector<std::string> known;
  for (const Option& option : command.options) {
    if (!is_positional(option)) known.push_back(names_of(option).back());
  }
  for (const std::string& word : extras) {
    if (word == "--") continue;
    if (word.size() < 2 || word[0] != '-')
      reject(command, "unexpected argument '" + word + "'" + place_of_file(word, known));
    const std::string flag = word.substr(0, word.find('='));
    reject(command, command.name + " has no option " + flag + suggestion(flag, known));
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command,
                                         const std::vector<std::string>& words) {
  CLI::App app;
  app.allow_extras();
  std::vector<CLI::Option*> defined;
  defined.reserve(command.options.size());
  for (const Option& option : command.options) defined.push_back(define(app, option));
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    reject_extras(command, app.remaining());  // A misspelt option explains a missing one.
    reject(command, error.what());
  }
  reject_extras(command, app.remaining());
  std::map<std::string, std::vector<std::string>> values;
  for (std::size_t i = 0; i < defined.size(); ++i) {
    const Option& option = command.options[i];
    values[names_of(option).back()] = values_of(command, option, defined[i]->results());
  }
  return Arguments(std::move(values));
}

std::vector<std::string> names_of(const Option& option) {
  std::vector<std::string> names;
  std::istringstream list(option.names);
  for (std::string name; std::getline(list, name, ',');) names.push_back(name);
  return names;
}

bool is_positional(const Option& option) { return !option.names.starts_with('-'); }

}  // namespace ltlrace::cli
