// The value of a term in a model.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>

#include "engine/logic/number.h"

namespace ltlrace {

/// A value is read by the sort of its term, which it does not store. It has no arithmetic: code
/// that computes with one must ask for its number, and so shows which sorts it takes. The default
/// is the first value of every sort: false, 0, the element at position 0, or an array of those.
class Value {
 public:
  using Entries = std::map<Value, Value>;

  Value() = default;
  Value(Number number) : number_(std::move(number)) {}
  Value(std::int64_t number) : number_(number) {}
  /// The array that holds `otherwise` at each index that `exceptions` lacks.
  static Value array(Value otherwise, Entries exceptions = {});

  /// Of sort Bool.
  bool is_true() const { return !number_.is_zero(); }
  /// Of an enumeration or an uninterpreted sort, from 0. It must lie in its sort.
  std::size_t position() const { return static_cast<std::size_t>(number_.to_int64().value()); }
  /// Of an Int or a Real. For a bit-vector it is its unsigned value, for a truth value 0 or 1, and
  /// for an element its position.
  const Number& number() const {
    if (table_) refuse_array();
    return number_;
  }

  // Of an array.

  const Value& otherwise() const;
  /// None of them holds `otherwise()`.
  const Entries& exceptions() const;
  const Value& at(const Value& index) const;
  Value with(const Value& index, Value element) const;

  /// Among the values of one sort, for use as keys. Over a finite sort of indices, one array can be
  /// written with different defaults, and these tell those apart.
  friend bool operator==(const Value& a, const Value& b) {
    // To order two fractions takes two multiplications, which equality does without.
    return a.table_ == b.table_ ? a.number_ == b.number_ : compare_arrays(a, b) == 0;
  }
  // NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
  friend std::strong_ordering operator<=>(const Value& a, const Value& b) {
    return a.table_ == b.table_ ? a.number_ <=> b.number_ : compare_arrays(a, b);
  }

 private:
  struct Table;

  [[noreturn]] static void refuse_array();
  static std::strong_ordering compare_arrays(const Value& a, const Value& b);

  Number number_;
  std::shared_ptr<const Table> table_;  // Null for the default, and for all but arrays.
};

}  // namespace ltlrace
