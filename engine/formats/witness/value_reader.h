// Reads the values that witnesses and logs have in common: bit-vectors, and arrays entry by entry.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/logic/symbol.h"
#include "engine/logic/value.h"

namespace ltlrace::witness {

/// `200`, `0xC8` or `0b11001000`, or `-56` in two's complement. Nothing if it does not fit, and for
/// digits after a leading 0, which may be binary ones.
std::optional<Number> parse_bits(std::string_view text, Sort sort);
/// What to write instead, after the text in quotation marks.
std::string why_no_bits(Sort sort);

/// Says, for the user, what is wrong with an array. The caller adds the place.
class ArrayError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An index for each level of an array, outermost first. Nothing stands for the default.
using IndexPath = std::vector<std::optional<std::string>>;

/// Reads `[apple][else]`. Nothing for any other text.
std::optional<IndexPath> parse_index_path(std::string_view text);

/// Puts one array together. Each function throws ArrayError, or what `scalar` throws.
class ArrayReader {
 public:
  /// Reads an index, or an element that is no array.
  using Scalar = std::function<Value(const std::string& text, Sort sort)>;
  /// Is told of each array, at any level, that has no default. 0 is taken for it.
  using NoDefault = std::function<void(Sort index, const Value::Entries& listed)>;

  ArrayReader(Sort sort, Scalar scalar) : sort_(sort), scalar_(std::move(scalar)) {}

  /// Reads a whole array, as `array_text` writes it. A semicolon may stand for a comma.
  void add_text(std::string_view text);
  /// The path must have an index for each level.
  void add(const IndexPath& path, Value element);
  /// Notes that there is an array at this shorter path, even if nothing is added to it.
  void open(const IndexPath& path) { node_at(path); }
  Value finish(const NoDefault& no_default) const { return value_of(0, sort_, no_default); }

 private:
  struct Node {
    std::map<std::optional<Value>, std::size_t> children = {};
    std::optional<Value> element = {};
  };

  Node& node_at(const IndexPath& path);
  Value value_of(std::size_t node, Sort sort, const NoDefault& no_default) const;

  Sort sort_;
  Scalar scalar_;
  std::vector<Node> nodes_ = {{}};
};

/// That of the elements at the last level.
Sort innermost_element(Sort array);

}  // namespace ltlrace::witness
