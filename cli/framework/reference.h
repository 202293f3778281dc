// The manual's pages that are made from the tables of commands, options and passes, in Markdown.
// scripts/renew-reference writes them to docs/reference.
#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.h"

namespace ltlrace::cli {

/// `page` is `commands` or `options`. Throws InputError for any other.
std::string reference_page(const std::string& page, const std::vector<Command>& commands);

}  // namespace ltlrace::cli
