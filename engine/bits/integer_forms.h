// Linear forms over integer terms whose ranges are known, so that most wrap-arounds are ruled out
// by interval arithmetic, and the others become a few cases.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "engine/logic/linear.h"

namespace ltlrace {

/// The integers from `low` to `high`.
struct IntegerRange {
  Number low;
  Number high;

  /// The values of a bit-vector, in two's complement or unsigned.
  static IntegerRange of_bits(std::uint32_t width, bool is_signed);
  Number size() const { return high - low + 1; }
  bool contains(const IntegerRange& other) const { return low <= other.low && other.high <= high; }
  IntegerRange hull(const IntegerRange& other) const;
  IntegerRange times(const IntegerRange& other) const;
  friend bool operator==(const IntegerRange&, const IntegerRange&) = default;
};

/// Every result is right for all values of the unknowns that lie in their ranges.
class IntegerForms {
 public:
  explicit IntegerForms(TermStore& store) : store_(store) {}

  /// The form of an Int term that takes only these values.
  Linear unknown(Term term, const IntegerRange& range);
  /// Of a form whose unknowns all came from here.
  IntegerRange range(const Linear& form) const;
  /// Nothing unless that holds of the term's form.
  std::optional<IntegerRange> range(Term term) const;
  Term term(const Linear& form) const { return to_term(store_, form, Sort::integer()); }

  /// A form that is congruent modulo `modulus`, with the least numbers.
  static Linear reduced(Linear form, const Number& modulus);
  /// The one value in the range that is congruent to the form, modulo the size of the range.
  Linear representative(const Linear& form, const IntegerRange& target);
  /// Rounded down. The divisor is positive.
  Linear quotient(const Linear& form, const Number& divisor);
  Linear product(const Linear& a, const Linear& b);
  Linear choice(Term condition, const Linear& then, const Linear& otherwise);

  /// The formula `a <= b`.
  Term at_most(const Linear& a, const Linear& b) const;
  /// The formula `a = b`.
  Term equal(const Linear& a, const Linear& b) const;

 private:
  struct Division {
    Linear dividend;
    Number divisor;
  };

  Term compared(Kind relation, const Linear& difference) const;
  /// `value(k)`, for the k from `least` to `most` for which `k * step <= form < (k + 1) * step`.
  template <class ValueOf>
  Term by_cases(const Linear& form, const Number& step, const IntegerRange& cases, ValueOf value);

  TermStore& store_;
  std::unordered_map<Term, IntegerRange> ranges_;
  std::unordered_map<Term, Division> divisions_;
};

/// `a + factor * b`.
Linear plus(Linear a, const Linear& b, const Number& factor = 1);
inline Linear constant_form(const Number& value) { return {value, {}}; }

}  // namespace ltlrace
