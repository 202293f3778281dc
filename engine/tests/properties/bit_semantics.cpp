#include "engine/tests/properties/bit_semantics.h"

#include <algorithm>

namespace ltlrace::test {
namespace {

/// Before it is cut to its width.
std::int64_t word_of(Term term, std::int64_t a, std::int64_t b) {
  const std::int64_t width = term[0].sort().width();
  const std::int64_t sa = a << (64 - width) >> (64 - width);
  const std::int64_t sb = b << (64 - width) >> (64 - width);
  const std::int64_t distance = std::min(b, width);
  switch (term.kind()) {
    case Kind::BvNot: return ~a;
    case Kind::BvNeg: return ~a + 1;
    case Kind::BvAnd: return a & b;
    case Kind::BvOr: return a | b;
    case Kind::BvXor: return a ^ b;
    case Kind::BvAdd: return a + b;
    case Kind::BvSub: return a + ~b + 1;
    case Kind::BvMul:
      return static_cast<std::int64_t>(static_cast<std::uint64_t>(a) *
                                       static_cast<std::uint64_t>(b));
    case Kind::BvUdiv: return b == 0 ? -1 : a / b;
    case Kind::BvUrem: return b == 0 ? a : a % b;
    case Kind::BvSdiv: return b != 0 ? sa / sb : sa < 0 ? 1 : -1;
    case Kind::BvSrem: return b == 0 ? a : sa % sb;
    case Kind::BvSmod: return b == 0 ? a : (sa % sb + sb) % sb;
    case Kind::BvShl: return a << distance;
    case Kind::BvLshr: return a >> distance;
    case Kind::BvAshr: return sa >> distance;
    case Kind::Concat: return a << term[1].sort().width() | b;
    case Kind::Extract: return a >> term.index();
    case Kind::SignExtend: return sa;
    case Kind::BvUlt: return a < b ? 1 : 0;
    case Kind::BvUle: return a <= b ? 1 : 0;
    case Kind::BvSlt: return sa < sb ? 1 : 0;
    case Kind::BvSle: return sa <= sb ? 1 : 0;
    default: return a;
  }
}

}  // namespace

Number bits_by_definition(Term term, const Number& first, const Number& last) {
  if (term.is(Kind::IntToBv)) return Number::mod(first, std::int64_t{1} << term.sort().width());
  const std::int64_t word = word_of(term, first.to_int64().value(), last.to_int64().value());
  return term.sort().is_bits() ? word & ((std::int64_t{1} << term.sort().width()) - 1) : word;
}

}  // namespace ltlrace::test
