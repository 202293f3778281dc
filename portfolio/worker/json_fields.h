// Converts structs to and from JSON, given one list of their fields:
//
//   void fields(Point& point, const auto& field) {
//     field("x", point.x);
//   }
//
// A field is a number, an enumeration, a duration, a string of any bytes, a Sort, another such
// struct, or an optional, vector, pair or map of these. Define `fields` in
// ltlrace::portfolio::wire.
#pragma once

#include <chrono>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "engine/logic/symbol.h"
#include "support/unicode.h"

namespace ltlrace::portfolio::wire {

using Json = nlohmann::json;

template <class Value>
struct Codec;

template <class Value>
Json encode(const Value& value) {
  return Codec<Value>::encode(value);
}

/// Throws Json::exception if `json` has another shape.
template <class Value>
void decode(const Json& json, Value& value) {
  Codec<Value>::decode(json, value);
}

struct FieldEncoder {
  Json& object;
  template <class Value>
  void operator()(const char* key, const Value& value) const {
    object[key] = encode(value);
  }
};

struct FieldDecoder {
  const Json& object;
  template <class Value>
  void operator()(const char* key, Value& value) const {
    decode(object.at(key), value);
  }
};

template <class Value>
struct Codec {
  static constexpr bool is_scalar = std::is_arithmetic_v<Value> || std::is_enum_v<Value>;

  static Json encode(const Value& value) {
    if constexpr (is_scalar) {
      return value;
    } else {
      Json object = Json::object();
      fields(const_cast<Value&>(value), FieldEncoder{object});  // It only reads.
      return object;
    }
  }

  static void decode(const Json& json, Value& value) {
    if constexpr (is_scalar) {
      json.get_to(value);
    } else {
      fields(value, FieldDecoder{json});
    }
  }
};

/// JSON strings are Unicode, but paths need not be. Those go as arrays of bytes.
template <>
struct Codec<std::string> {
  static Json encode(const std::string& text) {
    return is_utf8(text) ? Json(text) : Json(std::vector<char>(text.begin(), text.end()));
  }
  static void decode(const Json& json, std::string& text) {
    if (!json.is_array()) return void(json.get_to(text));
    const auto bytes = json.get<std::vector<char>>();
    text.assign(bytes.begin(), bytes.end());
  }
};

/// Int or Real.
template <>
struct Codec<Sort> {
  static Json encode(Sort sort) { return sort.name(); }
  static void decode(const Json& json, Sort& sort) {
    sort = json == "Real" ? Sort::real() : Sort::integer();
  }
};

template <class Count, class Period>
struct Codec<std::chrono::duration<Count, Period>> {
  using Duration = std::chrono::duration<Count, Period>;
  static Json encode(Duration time) { return time.count(); }
  static void decode(const Json& json, Duration& time) { time = Duration(json.get<Count>()); }
};

template <class Value>
struct Codec<std::optional<Value>> {
  static Json encode(const std::optional<Value>& value) {
    return value ? wire::encode(*value) : Json();
  }
  static void decode(const Json& json, std::optional<Value>& value) {
    if (json.is_null()) return value.reset();
    wire::decode(json, value.emplace(Value()));
  }
};

template <class First, class Second>
struct Codec<std::pair<First, Second>> {
  static Json encode(const std::pair<First, Second>& pair) {
    return Json::array({wire::encode(pair.first), wire::encode(pair.second)});
  }
  static void decode(const Json& json, std::pair<First, Second>& pair) {
    wire::decode(json.at(0), pair.first);
    wire::decode(json.at(1), pair.second);
  }
};

template <class Value>
struct Codec<std::vector<Value>> {
  static Json encode(const std::vector<Value>& values) {
    Json array = Json::array();
    for (const Value& value : values) array.push_back(wire::encode(value));
    return array;
  }
  static void decode(const Json& json, std::vector<Value>& values) {
    values.clear();
    for (const Json& item : json) wire::decode(item, values.emplace_back());
  }
};

template <class Key, class Value, class Order>
struct Codec<std::map<Key, Value, Order>> {
  using Pairs = std::vector<std::pair<Key, Value>>;
  static Json encode(const std::map<Key, Value, Order>& map) {
    return wire::encode(Pairs(map.begin(), map.end()));
  }
  static void decode(const Json& json, std::map<Key, Value, Order>& map) {
    Pairs pairs;
    wire::decode(json, pairs);
    map = {pairs.begin(), pairs.end()};
  }
};

/// As ranges `[first, last]`, since an argument of a program may not be longer than 128 KB.
template <>
struct Codec<std::vector<std::size_t>> {
  using Ranges = std::vector<std::pair<std::size_t, std::size_t>>;
  static Json encode(const std::vector<std::size_t>& numbers) {
    Ranges ranges;
    for (const std::size_t number : numbers) {
      if (ranges.empty() || ranges.back().second + 1 != number) ranges.emplace_back(number, number);
      ranges.back().second = number;
    }
    return wire::encode(ranges);
  }
  static void decode(const Json& json, std::vector<std::size_t>& numbers) {
    Ranges ranges;
    wire::decode(json, ranges);
    numbers.clear();
    for (const auto& [first, last] : ranges) {
      for (std::size_t number = first; number <= last; ++number) numbers.push_back(number);
    }
  }
};

}  // namespace ltlrace::portfolio::wire
