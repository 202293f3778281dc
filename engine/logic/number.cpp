#include "engine/logic/number.h"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace ltlrace {
namespace {

static_assert(sizeof(long) == sizeof(std::int64_t) && sizeof(mp_limb_t) == sizeof(std::int64_t));

mpq_ptr allocate() {
  auto* value = new __mpq_struct;
  mpq_init(value);
  return value;
}

bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

}  // namespace

/// Shows any Number to GMP without allocating.
class Number::View {
 public:
  explicit View(const Number& number) : value_(number.big_) {
    if (value_) return;
    const auto bits = static_cast<mp_limb_t>(number.small_);
    magnitude_ = number.small_ < 0 ? ~bits + 1 : bits;
    mpz_roinit_n(mpq_numref(&local_), &magnitude_, number.sign());
    mpz_roinit_n(mpq_denref(&local_), &one_, 1);
    value_ = &local_;
  }
  View(const View&) = delete;
  View& operator=(const View&) = delete;
  mpq_srcptr get() const { return value_; }

 private:
  mp_limb_t magnitude_ = 0;
  mp_limb_t one_ = 1;
  __mpq_struct local_{};
  mpq_srcptr value_;
};

Number Number::adopt(mpq_ptr value) {
  Number result;
  result.big_ = value;
  if (result.is_integer() && mpz_fits_slong_p(mpq_numref(value))) {
    return mpz_get_si(mpq_numref(value));
  }
  return result;
}

void Number::release() {
  mpq_clear(big_);
  delete big_;
}

mpq_ptr Number::clone(const Number& other) {
  mpq_ptr copy = allocate();
  mpq_set(copy, other.big_);
  return copy;
}

Number Number::apply(Operation operation, const Number& a, const Number& b) {
  mpq_ptr result = allocate();
  operation(result, View(a).get(), View(b).get());
  return adopt(result);
}

int Number::compare(const Number& a, const Number& b) {
  return mpq_cmp(View(a).get(), View(b).get());
}

std::optional<Number> Number::parse(std::string_view text) {
  const std::string_view magnitude = text.substr(text.starts_with('-') ? 1 : 0);
  const std::size_t slash = magnitude.find('/');
  if (!all_digits(magnitude.substr(0, slash))) return std::nullopt;
  if (slash != std::string_view::npos) {
    const std::string_view below = magnitude.substr(slash + 1);
    if (!all_digits(below) || below.find_first_not_of('0') == std::string_view::npos) {
      return std::nullopt;
    }
  }
  std::int64_t small = 0;
  const char* end = text.data() + text.size();
  const auto read = std::from_chars(text.data(), end, small);
  if (read.ec == std::errc() && read.ptr == end) return small;
  mpq_ptr value = allocate();
  mpq_set_str(value, std::string(text).c_str(), 10);
  mpq_canonicalize(value);
  return adopt(value);
}

Number Number::power(const Number& base, std::size_t exponent) {
  const View view(base);
  mpq_ptr result = allocate();
  mpz_pow_ui(mpq_numref(result), mpq_numref(view.get()), exponent);
  mpz_pow_ui(mpq_denref(result), mpq_denref(view.get()), exponent);
  return adopt(result);
}

Number Number::bitwise_and(const Number& a, const Number& b) {
  if (!a.big_ && !b.big_) return a.small_ & b.small_;
  mpq_ptr result = allocate();
  mpz_and(mpq_numref(result), mpq_numref(View(a).get()), mpq_numref(View(b).get()));
  return adopt(result);
}

std::string Number::str() const {
  if (!big_) return std::to_string(small_);
  std::string text(mpz_sizeinbase(mpq_numref(big_), 10) + mpz_sizeinbase(mpq_denref(big_), 10) + 3,
                   '\0');
  mpq_get_str(text.data(), 10, big_);
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::size_t Number::words() const {
  return big_ ? mpz_size(mpq_numref(big_)) + mpz_size(mpq_denref(big_)) : 1;
}

std::size_t Number::hash() const {
  if (!big_) return static_cast<std::size_t>(small_);
  auto hash = static_cast<std::size_t>(sign());
  for (mpz_srcptr part : {mpq_numref(big_), mpq_denref(big_)}) {
    const mp_limb_t* limbs = mpz_limbs_read(part);
    for (std::size_t i = 0; i < mpz_size(part); ++i) {
      hash = (hash ^ limbs[i] ^ (hash >> 29)) * 0x100000001b3;
    }
  }
  return hash;
}

Number Number::numerator() const {
  if (is_integer()) return *this;
  mpq_ptr result = allocate();
  mpq_set_z(result, mpq_numref(big_));
  return adopt(result);
}

Number Number::denominator() const {
  if (is_integer()) return 1;
  mpq_ptr result = allocate();
  mpq_set_z(result, mpq_denref(big_));
  return adopt(result);
}

Number Number::floor() const {
  if (is_integer()) return *this;
  mpq_ptr result = allocate();
  mpz_fdiv_q(mpq_numref(result), mpq_numref(big_), mpq_denref(big_));
  return adopt(result);
}

Number operator/(const Number& a, const Number& b) {
  if (b.is_zero()) throw std::domain_error("division by zero");
  if (b == 1) return a;
  if (b == -1) return -a;
  if (!a.big_ && !b.big_ && a.small_ % b.small_ == 0) return a.small_ / b.small_;
  return Number::apply(mpq_div, a, b);
}

Number Number::div(const Number& a, const Number& b) {
  const Number quotient = a / b;
  return b.sign() > 0 ? quotient.floor() : quotient.ceil();
}

Number Number::gcd(const Number& a, const Number& b) {
  constexpr std::int64_t least = std::numeric_limits<std::int64_t>::min();
  if (!a.big_ && !b.big_ && a.small_ != least && b.small_ != least) {
    return std::gcd(a.small_, b.small_);
  }
  return apply(
      [](mpq_ptr result, mpq_srcptr x, mpq_srcptr y) {
        mpz_gcd(mpq_numref(result), mpq_numref(x), mpq_numref(y));
        mpz_lcm(mpq_denref(result), mpq_denref(x), mpq_denref(y));
      },
      a, b);
}

}  // namespace ltlrace
