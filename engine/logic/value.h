// The value of a term in a model.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "engine/logic/number.h"

namespace ltlrace {

/// A value is read by the sort of its term, which it does not store. It has no arithmetic: code
/// that computes with one must ask for its number, and so shows which sorts it takes. The default
/// is the first value of every sort: false, 0, or the element at position 0.
class Value {
 public:
  Value() = default;
  Value(Number number) : number_(std::move(number)) {}
  Value(std::int64_t number) : number_(number) {}

  /// Of sort Bool.
  bool is_true() const { return !number_.is_zero(); }
  /// Of an enumeration or an uninterpreted sort, from 0. It must lie in its sort.
  std::size_t position() const { return static_cast<std::size_t>(number_.to_int64().value()); }
  /// Of an Int or a Real. For a truth value it is 0 or 1, and for an element its position.
  const Number& number() const { return number_; }

  /// Among the values of one sort, for use as keys.
  friend auto operator<=>(const Value&, const Value&) = default;

 private:
  Number number_;
};

}  // namespace ltlrace
