// Spelling suggestions for error messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ltlrace {

/// `; did you mean 'Open'?`, or nothing if no candidate is close.
std::string suggestion(std::string_view name, std::vector<std::string_view> candidates);

}  // namespace ltlrace
