#include "engine/strategies/options.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace {
namespace {

[[noreturn]] void refuse_name(std::string_view strategy, const std::string& name) {
  std::vector<std::string_view> own;
  std::vector<std::string_view> owners;
  for (const OptionInfo& option : option_table()) {
    if (option.belongs_to(strategy)) own.push_back(option.name);
    if (option.name != name) continue;
    owners.insert(owners.end(), option.strategies.begin(), option.strategies.end());
  }
  const std::string hint = owners.empty()
                               ? suggestion(name, own)
                               : fmt::format("; it belongs to {}", fmt::join(owners, ", "));
  throw InputError(fmt::format("{} has no option {}{}\nIts options are: {}", strategy, quote(name),
                               hint, fmt::join(own, ", ")));
}

}  // namespace

bool OptionInfo::belongs_to(std::string_view strategy) const {
  return strategies.empty() || std::ranges::find(strategies, strategy) != strategies.end();
}

std::string OptionInfo::describe_values() const {
  return is_number() ? fmt::format("{} to {}", least, most)
                     : fmt::format("{}", fmt::join(values, ", "));
}

const OptionInfo* find_option(std::string_view strategy, std::string_view name) {
  for (const OptionInfo& option : option_table()) {
    if (option.name == name && option.belongs_to(strategy)) return &option;
  }
  return nullptr;
}

std::string checked_value(std::string_view strategy, const std::string& name,
                          const std::string& value) {
  const OptionInfo* option = find_option(strategy, name);
  if (!option) refuse_name(strategy, name);
  std::string word = value == "true" ? "on" : value == "false" ? "off" : value;
  if (std::ranges::find(option->values, word) != option->values.end()) return word;
  if (!option->is_number()) {
    throw InputError(fmt::format("the option {} takes {}, not {}{}", name,
                                 fmt::join(option->values, " or "), quote(value),
                                 suggestion(value, option->values)));
  }
  std::uint64_t number = 0;
  const char* end = value.data() + value.size();
  const auto [stop, error] = std::from_chars(value.data(), end, number);
  if (error != std::errc() || stop != end || number < option->least || number > option->most) {
    throw InputError(
        fmt::format("the option {} takes a whole number from {}, not {}; to sweep, a suite lists "
                    "values, as in [1, 2]",
                    name, option->describe_values(), quote(value)));
  }
  return std::to_string(number);
}

Options::Options(std::string_view strategy, const OptionValues& given, bool certify)
    : certify_(certify) {
  for (const OptionInfo& option : option_table()) {
    if (!option.belongs_to(strategy)) continue;
    std::string& value = values_[option.name];
    if (const auto found = given.find(std::string(option.name)); found != given.end()) {
      value = found->second;
    } else {
      value = !option.group.empty() && is(option.group, "none") ? "off" : option.values[0];
    }
  }
}

}  // namespace ltlrace
