// JSON as a stream of values with their paths. No tree is built, so a witness of a million states
// takes no more memory than its numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace ltlrace::witness {

enum class JsonKind : std::uint8_t { Scalar, Null, Array, Object };

/// From an array or object to one of its members.
struct JsonStep {
  bool in_array = false;
  std::size_t index = 0;
  std::string key;
};
using JsonPath = std::span<const JsonStep>;

/// The text of a number is as it was written, so it is exact. A container's is empty.
using JsonVisitor = std::function<void(JsonPath path, JsonKind kind, std::string_view text)>;

/// Visits every value, a container before its members. Throws InputError, with `name`, the line
/// and the column, if `bytes` are not JSON. They may be in any encoding that formulas may be in.
void walk_json(std::string_view bytes, const std::string& name, const JsonVisitor& visit);

/// `states[3].x`, say.
std::string path_text(JsonPath path);
/// A JSON string, with its quotation marks.
std::string json_string(std::string_view text);

}  // namespace ltlrace::witness
