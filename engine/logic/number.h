// Exact rationals of any size.
#pragma once

#include <gmp.h>

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace ltlrace {

/// A rational in lowest terms. Integers that fit a machine word stay in one; GMP holds the rest.
class Number {
 public:
  Number() = default;
  Number(std::int64_t value) : small_(value) {}
  Number(const Number& other) : small_(other.small_), big_(other.big_ ? clone(other) : nullptr) {}
  Number(Number&& other) noexcept
      : small_(other.small_), big_(std::exchange(other.big_, nullptr)) {}
  Number& operator=(Number other) noexcept {
    small_ = other.small_;
    std::swap(big_, other.big_);
    return *this;
  }
  ~Number() {
    if (big_) release();
  }

  /// Reads `-12` or `-3/4`, the forms that `str` writes. Nothing for any other text.
  static std::optional<Number> parse(std::string_view text);
  static Number power(const Number& base, std::size_t exponent);

  std::string str() const;
  int sign() const { return big_ ? mpq_sgn(big_) : (small_ > 0) - (small_ < 0); }
  bool is_zero() const { return !big_ && small_ == 0; }
  bool is_integer() const { return !big_ || mpz_cmp_ui(mpq_denref(big_), 1) == 0; }
  /// The value, if it is an integer that fits.
  std::optional<std::int64_t> to_int64() const {
    return big_ ? std::nullopt : std::optional(small_);
  }
  /// How many machine words the value takes.
  std::size_t words() const;
  std::size_t hash() const;

  Number numerator() const;
  Number denominator() const;
  Number floor() const;
  Number ceil() const { return is_integer() ? *this : floor() + 1; }
  Number abs() const { return sign() < 0 ? -*this : *this; }

  friend Number operator+(const Number& a, const Number& b) {
    std::int64_t sum = 0;
    if (!a.big_ && !b.big_ && !__builtin_add_overflow(a.small_, b.small_, &sum)) return sum;
    return apply(mpq_add, a, b);
  }
  friend Number operator-(const Number& a, const Number& b) {
    std::int64_t rest = 0;
    if (!a.big_ && !b.big_ && !__builtin_sub_overflow(a.small_, b.small_, &rest)) return rest;
    return apply(mpq_sub, a, b);
  }
  friend Number operator*(const Number& a, const Number& b) {
    std::int64_t product = 0;
    if (!a.big_ && !b.big_ && !__builtin_mul_overflow(a.small_, b.small_, &product)) return product;
    return apply(mpq_mul, a, b);
  }
  /// Throws std::domain_error if `b` is zero, as `div` and `mod` do.
  friend Number operator/(const Number& a, const Number& b);
  Number operator-() const { return Number() - *this; }
  Number& operator+=(const Number& other) { return *this = *this + other; }
  Number& operator-=(const Number& other) { return *this = *this - other; }
  Number& operator*=(const Number& other) { return *this = *this * other; }

  /// Integer division as in SMT-LIB: the remainder is never negative.
  static Number div(const Number& a, const Number& b);
  static Number mod(const Number& a, const Number& b) { return a - b * div(a, b); }
  /// The greatest rational of which both are whole multiples. Zero only if both are.
  static Number gcd(const Number& a, const Number& b);
  /// Of two natural numbers.
  static Number bitwise_and(const Number& a, const Number& b);

  friend bool operator==(const Number& a, const Number& b) {
    return a.big_ && b.big_ ? mpq_equal(a.big_, b.big_) != 0
                            : !a.big_ && !b.big_ && a.small_ == b.small_;
  }
  friend std::strong_ordering operator<=>(const Number& a, const Number& b) {
    return !a.big_ && !b.big_ ? a.small_ <=> b.small_ : compare(a, b) <=> 0;
  }

 private:
  class View;
  using Operation = void (*)(mpq_ptr, mpq_srcptr, mpq_srcptr);

  static Number apply(Operation operation, const Number& a, const Number& b);
  static int compare(const Number& a, const Number& b);
  static mpq_ptr clone(const Number& other);
  static Number adopt(mpq_ptr value);
  void release();

  std::int64_t small_ = 0;
  mpq_ptr big_ = nullptr;  // Set only where the value does not fit `small_`.
};

}  // namespace ltlrace
