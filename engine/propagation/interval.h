// Intervals of rationals, open or closed at either end.
#pragma once

#include <optional>

#include "engine/logic/number.h"

namespace ltlrace::propagation {

struct Interval {
  struct End {
    Number value;
    bool open = false;
  };
  /// Absent where the interval is unbounded.
  std::optional<End> low;
  std::optional<End> high;

  static Interval point(const Number& value) { return {End{value}, End{value}}; }

  bool empty() const;
  bool is_point() const { return low && high && low->value == high->value && !empty(); }
  bool contains(const Number& value) const;
  /// Adds `factor` times `other`. The factor is not zero.
  void add(const Interval& other, const Number& factor);
  /// Intersects with `other`, and says whether that changed anything.
  bool narrow(const Interval& other);
  /// Grows to hold `other` too.
  void widen(const Interval& other);
  /// Shrinks to the integers inside.
  void round();
  /// A plain member, near zero. An integer, if the interval was rounded.
  Number sample() const;
};

}  // namespace ltlrace::propagation
