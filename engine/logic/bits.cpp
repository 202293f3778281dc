// The values of the operators on bit-vectors.
#include "engine/logic/bits.h"

#include <charconv>

namespace ltlrace {
namespace {

/// 2 to the distance of a shift. From the width on, all distances do the same.
Number shift_factor(const Number& distance, Sort sort) {
  const bool all = distance >= std::int64_t{sort.width()};
  return Number::power(2, all ? sort.width() : static_cast<std::size_t>(*distance.to_int64()));
}

/// Rounded towards zero.
Number signed_quotient(const Number& a, const Number& b) {
  if (b.is_zero()) return a.sign() < 0 ? 1 : -1;
  return Number::div(a.abs(), b.abs()) * (std::int64_t{a.sign()} * b.sign());
}

/// With the sign of the divisor.
Number signed_modulus(const Number& a, const Number& b) {
  return b.is_zero() ? a : a - b * (a / b).floor();
}

/// An integer that wraps to the value.
Number unwrapped(Term term, const Number& a, const Number& b) {
  const Sort sort = term[0].sort();
  const auto s = [&](const Number& bits) { return signed_value(bits, sort); };
  switch (term.kind()) {
    case Kind::BvNot: return -a - 1;
    case Kind::BvNeg: return -a;
    case Kind::BvAnd: return Number::bitwise_and(a, b);
    case Kind::BvOr: return a + b - Number::bitwise_and(a, b);
    case Kind::BvXor: return a + b - 2 * Number::bitwise_and(a, b);
    case Kind::BvAdd: return a + b;
    case Kind::BvSub: return a - b;
    case Kind::BvMul: return a * b;
    case Kind::BvUdiv: return b.is_zero() ? -1 : Number::div(a, b);
    case Kind::BvUrem: return b.is_zero() ? a : Number::mod(a, b);
    case Kind::BvSdiv: return signed_quotient(s(a), s(b));
    case Kind::BvSrem: return s(a) - s(b) * signed_quotient(s(a), s(b));
    case Kind::BvSmod: return signed_modulus(s(a), s(b));
    case Kind::BvShl: return a * shift_factor(b, sort);
    case Kind::BvLshr: return Number::div(a, shift_factor(b, sort));
    case Kind::BvAshr: return Number::div(s(a), shift_factor(b, sort));
    case Kind::Concat: return a * bit_patterns(term[1].sort()) + b;
    case Kind::Extract: return Number::div(a, Number::power(2, term.index()));
    case Kind::SignExtend: return s(a);
    case Kind::ZeroExtend:
    case Kind::BvToInt:
    case Kind::IntToBv: return a;
    case Kind::BvUlt: return a < b ? 1 : 0;
    case Kind::BvUle: return a <= b ? 1 : 0;
    case Kind::BvSlt: return s(a) < s(b) ? 1 : 0;
    case Kind::BvSle: return s(a) <= s(b) ? 1 : 0;
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_ARITHMETIC_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case Kind::Ite:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
  unexpected_operator(term.kind());
}

}  // namespace

Number bit_patterns(Sort sort) {
  return sort.width() < 63 ? std::int64_t{1} << sort.width() : Number::power(2, sort.width());
}

Number wrapped(const Number& integer, Sort sort) {
  return Number::mod(integer, bit_patterns(sort));
}

Number signed_value(const Number& bits, Sort sort) {
  const Number patterns = bit_patterns(sort);
  return bits * 2 < patterns ? bits : bits - patterns;
}

std::optional<Number> parse_digits(std::string_view digits, int base) {
  if (digits.empty()) return std::nullopt;
  if (base == 10)
    return digits.find_first_of("-/") == std::string_view::npos ? Number::parse(digits)
                                                                : std::nullopt;
  Number value;
  for (const char& digit : digits) {
    unsigned worth = 0;
    if (std::from_chars(&digit, &digit + 1, worth, base).ec != std::errc()) return std::nullopt;
    value = value * base + std::int64_t{worth};
  }
  return value;
}

Number compute_bits(Term term, const Number& first, const Number& last) {
  const Number result = unwrapped(term, first, last);
  return term.sort().is_bits() ? wrapped(result, term.sort()) : result;
}

}  // namespace ltlrace
