// Names in braces, such as {file}, in the words of a command. `${name}` is left for a shell.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace ltlrace::portfolio {

/// Values by name, without the braces.
using Placeholders = std::map<std::string, std::string, std::less<>>;

/// In one pass, so that braces in a value stay as they are. So do those of other names.
std::string fill_placeholders(std::string_view text, const Placeholders& values);
bool has_placeholder(std::string_view text, const std::string& name);

/// Throws InputError if the word plainly means a placeholder that is not among `values`: as
/// `{flie}` or `-t{timout}` does, but not a script that has braces of its own.
void check_placeholders(const std::string& word, const Placeholders& values);

}  // namespace ltlrace::portfolio
