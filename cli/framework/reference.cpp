#include "cli/framework/reference.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "cli/framework/arguments.h"
#include "cli/framework/help.h"
#include "engine/strategies/options.h"
#include "engine/transform/pass.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

constexpr std::string_view generated_notice = "<!-- Written by scripts/renew-reference. -->";

// Text in which only the spans between backticks are markup.
std::string markdown_prose(std::string_view text) {
  std::string prose;
  bool in_code = false;
  for (const char c : text) {
    if (c == '`') in_code = !in_code;
    if (!in_code && std::string_view("\\*_<[").find(c) != std::string_view::npos) prose += '\\';
    prose += c;
  }
  return prose;
}

std::string markdown_item(const Option& option) {
  return fmt::format("- `{}`: {}\n", signature(option), markdown_prose(option.help));
}

// Lists under titles, in the order in which the titles first come.
class TitledLists {
 public:
  void add(const std::string& title, const std::string& item) {
    if (!items_.contains(title)) titles_.push_back(title);
    if (items_[title].find(item) == std::string::npos) items_[title] += item;
  }

  std::string markdown(std::string_view heading) const {
    std::string text;
    for (const std::string& title : titles_) {
      text += fmt::format("\n{} {}\n\n{}", heading, title, items_.at(title));
    }
    return text;
  }

 private:
  std::vector<std::string> titles_;
  std::map<std::string, std::string> items_;
};

// The commands that define this flag alike. If there are several, it is described once, at the end.
std::vector<std::string> commands_with(const Option& option, const std::vector<Command>& commands) {
  const auto alike = [item = markdown_item(option)](const Option& other) {
    return markdown_item(other) == item;
  };
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (std::ranges::any_of(command.options, alike)) names.push_back(command.name);
  }
  return names;
}

std::string commands_page(const std::vector<Command>& commands) {
  std::string text = fmt::format(
      "# Commands and flags\n\n{}\n\n`ltlrace COMMAND --help` and `man ltlrace` add examples. "
      "Results go to standard output, and\nprogress, warnings and errors to standard error.\n\n"
      "Exit status: {}\n",
      generated_notice, exit_statuses);
  TitledLists shared;
  for (const Command& command : commands) {
    text += fmt::format("\n## {}\n\n{}.\n\n`{}`\n\n", command.name, markdown_prose(command.summary),
                        synopsis(command));
    std::vector<std::string> shared_names;
    for (const Option& option : command.options) {
      const auto owners = commands_with(option, commands);
      if (owners.size() == 1) {
        text += markdown_item(option);
        continue;
      }
      shared_names.push_back(is_positional(option) ? signature(option) : names_of(option).front());
      shared.add(fmt::format("Of {}", fmt::join(owners, ", ")), markdown_item(option));
    }
    if (!shared_names.empty()) {
      text += fmt::format("- [Shared](#shared-flags): `{}`\n", fmt::join(shared_names, "`, `"));
    }
  }
  return text + "\n## Shared flags\n" + shared.markdown("###");
}

std::string markdown_item(const OptionInfo& option) {
  std::string values = option.describe_values();
  if (option.is_number()) values += fmt::format("; default {}", option.values[0]);
  if (values == "on, off")
    values = option.group.empty() ? "" : fmt::format("follows `{}`", option.group);
  return fmt::format("- `{}`{}: {}\n", option.name, values.empty() ? "" : " (" + values + ')',
                     markdown_prose(option.help));
}

std::string options_page() {
  std::string text = fmt::format(
      "# Options of the strategies\n\n{}\n\nOptions follow a "
      "[configuration](solving.md#configurations), as in `doubling/z3:passes=none,seed=3`.\n"
      "The first value is the default. An option without values is `on` unless you set it `off`.\n"
      "`ltlrace list options` prints them too.\n",
      generated_notice);
  TitledLists sections;
  std::vector<std::string_view> without_effect;
  for (const OptionInfo& option : option_table()) {
    if (!option.has_effect) without_effect.push_back(option.name);
    if (!option.has_effect || option.group == "passes") continue;
    const std::string owners = option.strategies.empty()
                                   ? "Every strategy"
                                   : fmt::format("{}", fmt::join(option.strategies, ", "));
    sections.add(owners, markdown_item(option));
  }
  text += sections.markdown("##");
  text +=
      "\n## Passes\n\nThey run in this order. Each is `on` or `off`, and follows `passes` unless "
      "you set it.\n\n";
  for (const Pass& pass : passes()) {
    text += fmt::format("- `{}`: {}. Sound because {}.{}{}\n", pass.name,
                        markdown_prose(pass.summary), markdown_prose(pass.why_sound),
                        pass.keeps_length ? "" : " Left out under `-k` and `--shortest`.",
                        pass.certifies ? "" : " Left out for a certificate.");
  }
  return text + fmt::format("\n## Without effect\n\nThese are only accepted: `{}`.\n",
                            fmt::join(without_effect, "`, `"));
}

}  // namespace

std::string reference_page(const std::string& page, const std::vector<Command>& commands) {
  if (page == "commands") return commands_page(commands);
  if (page == "options") return options_page();
  throw InputError("--reference needs the name of a page: commands or options");
}

}  // namespace ltlrace::cli
