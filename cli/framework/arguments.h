// From the words of a command line to a command and its arguments.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "support/suggestion.h"

namespace ltlrace::cli {

/// `words` are those after the command's name. Throws InputError for bad usage. Returns nothing if
/// they ask for help.
std::optional<Arguments> parse_arguments(const Command& command,
                                         const std::vector<std::string>& words);

/// `-t,--timeout` as its separate names.
std::vector<std::string> names_of(const Option& option);
bool is_positional(const Option& option);

}  // namespace ltlrace::cli
