// Spelling suggestions for error messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ltlrace {

/// `; did you mean 'Open'?`, or nothing if no candidate is close.
std::string suggestion(std::string_view name, std::vector<std::string_view> candidates);

/// The same, for any range of strings.
template <class Names>
std::string suggestion(std::string_view name, const Names& candidates) {
  return suggestion(name, std::vector<std::string_view>(candidates.begin(), candidates.end()));
}

}  // namespace ltlrace
