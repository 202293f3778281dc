#include "engine/smt/linked/bit_blaster.h"

#include <algorithm>
#include <array>

#include "engine/error.h"
#include "engine/logic/traverse.h"

namespace ltlrace {
namespace {

/// The gates of a product or a division grow with the square of the width.
constexpr std::size_t widest_multiplier = 1024;

}  // namespace

int BitBlaster::literal(Term atom) {
  const auto done = [&](Term term) {
    if (words_.contains(term)) return true;
    if (!term.sort().is_bool() && !term.sort().is_bits()) throw Unsupported(only_finite_sorts);
    if (term.size() > 0 && !term.is(Kind::Next)) return false;
    words_.emplace(term, leaf(term));
    return true;
  };
  post_order(atom, done, [&](Term term) { words_.emplace(term, blast(term)); });
  return words_.at(atom)[0];
}

std::span<const int> BitBlaster::bits(Term leaf) const {
  const auto found = words_.find(leaf);
  return found == words_.end() ? std::span<const int>() : found->second;
}

BitBlaster::Word BitBlaster::leaf(Term term) {
  if (term.is(Kind::True) || term.is(Kind::False)) return {circuit_.constant(term.is(Kind::True))};
  if (term.sort().is_bool()) return {proposition_(term)};
  Word word(term.sort().width());
  Number rest = term.is(Kind::Numeral) ? term.number() : 0;
  for (int& bit : word) {
    bit = term.is(Kind::Numeral) ? circuit_.constant(Number::mod(rest, 2) == 1)
                                 : sink_.new_variable();
    rest = Number::div(rest, 2);
  }
  return word;
}

/// On the magnitudes, as SMT-LIB defines it.
BitBlaster::Word BitBlaster::signed_division(Kind kind, const Word& a, const Word& b) {
  const Word dividend = circuit_.negated_if(a.back(), a);
  const auto [quotient, rest] = circuit_.divide(dividend, circuit_.negated_if(b.back(), b));
  const int signs_differ = circuit_.differ(a.back(), b.back());
  if (kind == Kind::BvSdiv) return circuit_.negated_if(signs_differ, quotient);
  Word remainder = circuit_.negated_if(a.back(), rest);
  if (kind == Kind::BvSrem) return remainder;
  const int moves = circuit_.all({signs_differ, -circuit_.all(ClauseCircuit::inverted(rest))});
  return circuit_.choose(moves, circuit_.sum(remainder, b, circuit_.constant(false)), remainder);
}

BitBlaster::Word BitBlaster::blast(Term term) {
  const Kind kind = term.kind();
  Word a = words_.at(term.children().front());
  Word b = words_.at(term.children().back());
  const int zero = circuit_.constant(false);
  const auto each_bit = [&](const auto& gate) {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] = gate(a[i], b[i]);
    return a;
  };
  constexpr std::array quadratic{Kind::BvMul,  Kind::BvUdiv, Kind::BvUrem,
                                 Kind::BvSdiv, Kind::BvSrem, Kind::BvSmod};
  if (a.size() > widest_multiplier && std::ranges::count(quadratic, kind) > 0)
    throw Unsupported("a product or division of " + term.sort().name() + " has too many gates");
  switch (kind) {
    case Kind::Not:
    case Kind::BvNot: return ClauseCircuit::inverted(a);
    case Kind::And:
    case Kind::Or: {
      const int sign = kind == Kind::And ? 1 : -1;
      Word inputs;
      for (Term child : term.children()) inputs.push_back(sign * words_.at(child)[0]);
      return {sign * circuit_.all(std::move(inputs))};
    }
    case Kind::Implies: return {-circuit_.all({a[0], -b[0]})};
    case Kind::Ite: return circuit_.choose(a[0], words_.at(term[1]), b);
    case Kind::Iff:
    case Kind::Equal: return {circuit_.equal(a, b)};
    case Kind::Distinct: return {-circuit_.equal(a, b)};
    case Kind::BvSlt:
    case Kind::BvSle: std::swap(a.back(), b.back()); [[fallthrough]];  // The sign weighs negative.
    case Kind::BvUlt:
    case Kind::BvUle: return {circuit_.less(a, b, kind == Kind::BvUle || kind == Kind::BvSle)};
    case Kind::BvAnd: return each_bit([&](int x, int y) { return circuit_.all({x, y}); });
    case Kind::BvOr: return each_bit([&](int x, int y) { return -circuit_.all({-x, -y}); });
    case Kind::BvXor: return each_bit([&](int x, int y) { return circuit_.differ(x, y); });
    case Kind::BvNeg: return circuit_.negated_if(-zero, a);
    case Kind::BvAdd: return circuit_.sum(a, b, zero);
    case Kind::BvSub: return circuit_.sum(a, ClauseCircuit::inverted(b), -zero);
    case Kind::BvMul: return circuit_.product(a, b);
    case Kind::BvUdiv: return circuit_.divide(a, b).first;
    case Kind::BvUrem: return circuit_.divide(a, b).second;
    case Kind::BvSdiv:
    case Kind::BvSrem:
    case Kind::BvSmod: return signed_division(kind, a, b);
    case Kind::BvLshr: return circuit_.shifted_down(a, b, zero);
    case Kind::BvAshr: return circuit_.shifted_down(a, b, a.back());
    case Kind::BvShl:
      a = circuit_.shifted_down({a.rbegin(), a.rend()}, b, zero);
      return {a.rbegin(), a.rend()};
    case Kind::Concat: b.insert(b.end(), a.begin(), a.end()); return b;
    case Kind::Extract:
    case Kind::ZeroExtend:
    case Kind::SignExtend:
      if (kind == Kind::Extract)
        a.erase(a.begin(), a.begin() + static_cast<std::ptrdiff_t>(term.index()));
      a.resize(term.sort().width(), kind == Kind::SignExtend ? b.back() : zero);
      return a;
    case Kind::BvToInt:
    case Kind::IntToBv:
    case Kind::Less:
    case Kind::LessEqual:
    case Kind::Greater:
    case Kind::GreaterEqual:
    case Kind::Apply:
    case LTLRACE_LEAF_KINDS:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_ARITHMETIC_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_QUANTIFIER_KINDS:
    case LTLRACE_TEMPORAL_KINDS: break;
  }
  throw Unsupported(only_finite_sorts);
}

}  // namespace ltlrace
