// What the JSON forms of the comparisons share.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

namespace ltlrace::results {

using Json = nlohmann::ordered_json;

template <typename T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

inline std::string dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ltlrace::results
