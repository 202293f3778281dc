// Sums, products and the low bits respect congruence modulo 2 to the width, so a bit-vector is kept
// as any form that is congruent to it. Only an operator that needs its value, such as an order,
// picks the representative.
#include "engine/bits/integer_terms.h"

#include <algorithm>
#include <array>

#include "engine/error.h"
#include "engine/logic/bits.h"
#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// For the operators that take a case for each bit.
constexpr std::uint32_t most_separate_bits = 64;
/// An operand with more named values than this gets no case for each.
constexpr std::size_t most_operand_values = 4;

void require_few_bits(Sort sort) {
  if (sort.width() <= most_separate_bits) return;
  throw Unsupported("a bitwise operation on " + sort.name() +
                    " is too wide to be read as integers");
}

Term unshifted(Term term) { return term.is(Kind::Next) ? term[0] : term; }

Number power_of_two(std::uint32_t exponent) { return Number::power(2, exponent); }

}  // namespace

IntegerTranslator::IntegerTranslator(TermStore& store, std::span<const Term> formulas,
                                     NonlinearBits reading)
    : store_(store), reading_(reading), forms_(store) {
  // Either reading is exact. The one that most operators take needs the fewest conversions, and
  // the signed one has no wrap-around near 0.
  constexpr std::array signed_kinds{Kind::BvSlt,  Kind::BvSle,  Kind::BvSdiv,    Kind::BvSrem,
                                    Kind::BvSmod, Kind::BvAshr, Kind::SignExtend};
  constexpr std::array unsigned_kinds{Kind::BvUlt,  Kind::BvUle,   Kind::BvUdiv,    Kind::BvUrem,
                                      Kind::BvLshr, Kind::BvToInt, Kind::ZeroExtend};
  std::map<Sort, std::int64_t> votes;
  for (Term term : subterms(formulas)) {
    if (term.size() == 0 || !term[0].sort().is_bits()) continue;
    for (std::size_t side = 0; term.is(Kind::Equal) && side < 2; ++side) {
      if (term[1 - side].is(Kind::Numeral))
        named_values_[unshifted(term[side])].insert(term[1 - side]);
    }
    votes[term[0].sort()] += std::ranges::count(unsigned_kinds, term.kind()) -
                             std::ranges::count(signed_kinds, term.kind());
  }
  for (const auto& [sort, lead] : votes) {
    if (lead > 0 || sort.width() == 1) unsigned_.insert(sort);
  }
}

Term IntegerTranslator::operator()(Term formula) {
  const auto done = [&](Term term) {
    return term.sort().is_bits() ? congruent_.contains(term) : translated_.contains(term);
  };
  post_order(formula, done, [&](Term term) {
    if (term.sort().is_bits()) {
      const bool free = reading_ == NonlinearBits::Free && is_nonlinear(term);
      congruent_.emplace(term, IntegerForms::reduced(free ? left_free(term) : congruent_form(term),
                                                     bit_patterns(term.sort())));
    } else {
      translated_.emplace(term, other_term(term));
    }
  });
  return translated_.at(formula);
}

Term IntegerTranslator::leaf(Term bits) {
  Term& integer = translated_[bits];
  if (integer) return integer;
  integer = bits.size() > 0
                ? store_.fresh(Role::Variable, "nonlinear", Sort::integer())
                : store_.fresh(bits.symbol().role(), bits.symbol().name(), Sort::integer());
  leaves_.emplace(integer, IntegerLeaf{bits, is_signed(bits.sort())});
  return integer;
}

Linear IntegerTranslator::value(Term bits, bool as_signed) {
  return forms_.representative(congruent_.at(bits),
                               IntegerRange::of_bits(bits.sort().width(), as_signed));
}

bool IntegerTranslator::is_nonlinear(Term bits) const {
  constexpr std::array symmetric{Kind::BvMul, Kind::BvAnd, Kind::BvOr, Kind::BvXor};
  constexpr std::array by_second{Kind::BvUdiv, Kind::BvUrem, Kind::BvSdiv, Kind::BvSrem,
                                 Kind::BvSmod, Kind::BvShl,  Kind::BvLshr, Kind::BvAshr};
  const auto varies = [&](std::size_t i) { return !congruent_.at(bits[i]).is_constant(); };
  if (std::ranges::count(symmetric, bits.kind()) > 0) return varies(0) && varies(1);
  return std::ranges::count(by_second, bits.kind()) > 0 && varies(1);
}

/// Programs often keep a factor or a distance in a variable that they set once.
Linear IntegerTranslator::left_free(Term bits) {
  const IntegerRange own = IntegerRange::of_bits(bits.sort().width(), is_signed(bits.sort()));
  Linear result = forms_.unknown(leaf(bits), own);
  const auto has_cases = [&](std::size_t side) {
    const std::size_t count = named_values_[unshifted(bits[side])].size();
    return count > 0 && count <= most_operand_values;
  };
  const std::size_t side = bits.is(Kind::BvMul) && !has_cases(1) ? 0 : 1;
  if (!has_cases(side) || bits.sort().width() > most_separate_bits) return result;
  for (Term numeral : named_values_[unshifted(bits[side])]) {
    congruent_.try_emplace(numeral, constant_form(numeral.number()));
    const Linear linear = congruent_form(store_.make(bits.kind(), {bits[1 - side], numeral}));
    const Term applies = same_bits(bits[side], numeral);
    result = forms_.choice(applies, forms_.representative(linear, own), result);
  }
  return result;
}

Term IntegerTranslator::other_term(Term term) {
  if (term.size() == 0) return term;
  if (term.is(Kind::Not)) return pushed_negation(store_, translated_.at(term[0]), negations_);
  if (!term[0].sort().is_bits()) {
    std::vector<Term> children;
    for (Term child : term.children()) children.push_back(translated_.at(child));
    return std::ranges::equal(children, term.children()) ? term : refold(store_, term, children);
  }
  if (term.is(Kind::BvToInt)) return forms_.term(value(term[0], false));
  if (term.is(Kind::Equal)) return same_bits(term[0], term[1]);
  if (!is_bit_order(term.kind())) unexpected_operator(term.kind());
  const bool as_signed = term.is(Kind::BvSlt) || term.is(Kind::BvSle);
  const bool strict = term.is(Kind::BvSlt) || term.is(Kind::BvUlt);
  const Linear left = plus(value(term[0], as_signed), constant_form(strict ? 1 : 0));
  return forms_.at_most(left, value(term[1], as_signed));
}

/// An unknown whose values are all different modulo the width is solved for, a next value first,
/// so that `x = next(x) + 1` becomes an update.
Term IntegerTranslator::same_bits(Term a, Term b) {
  const Number modulus = bit_patterns(a.sort());
  const Linear difference =
      IntegerForms::reduced(plus(congruent_.at(a), congruent_.at(b), -1), modulus);
  const auto rank = [&](const Linear::Addend& addend) {
    const Linear alone = Linear::of(addend.unknown);
    if (addend.factor.abs() != 1 || forms_.range(alone).size() > modulus) return 0;
    if (addend.unknown.is(Kind::Next)) return 3;
    return alone == congruent_.at(a) || alone == congruent_.at(b) ? 2 : 1;
  };
  const auto best = std::ranges::max_element(difference.addends, {}, rank);
  if (best == difference.addends.end() || rank(*best) == 0) {
    const IntegerRange around_zero = IntegerRange::of_bits(a.sort().width(), true);
    return forms_.equal(forms_.representative(difference, around_zero), {});
  }
  const Linear alone = Linear::of(best->unknown);
  const Number least = forms_.range(alone).low;
  return forms_.equal(alone, forms_.representative(plus(alone, difference, -best->factor),
                                                   {least, least + modulus - 1}));
}

Linear IntegerTranslator::congruent_form(Term bits) {
  const Sort sort = bits.sort();
  const IntegerRange own = IntegerRange::of_bits(sort.width(), is_signed(sort));
  const auto operand = [&](std::size_t i) -> const Linear& { return congruent_.at(bits[i]); };
  switch (bits.kind()) {
    case Kind::Numeral: return constant_form(bits.number());
    case Kind::Variable:
    case Kind::Constant: return forms_.unknown(leaf(bits), own);
    case Kind::Next: return forms_.unknown(store_.make(Kind::Next, {leaf(bits[0])}), own);
    case Kind::Ite: {
      const Linear then = value(bits[1]);
      return forms_.choice(translated_.at(bits[0]), then, value(bits[2]));
    }
    case Kind::BvNot: return plus(constant_form(-1), operand(0), -1);
    case Kind::BvNeg: return plus({}, operand(0), -1);
    case Kind::BvAdd: return plus(operand(0), operand(1));
    case Kind::BvSub: return plus(operand(0), operand(1), -1);
    case Kind::BvMul: {
      if (operand(0).is_constant() || operand(1).is_constant())
        return forms_.product(operand(0), operand(1));
      const Linear left = value(bits[0]);
      return forms_.product(left, value(bits[1]));
    }
    case Kind::BvAnd: return bitwise_and(bits[0], bits[1]);
    case Kind::BvOr:
    case Kind::BvXor:
      return plus(plus(operand(0), operand(1)), bitwise_and(bits[0], bits[1]),
                  bits.is(Kind::BvOr) ? -1 : -2);
    case Kind::BvUdiv:
    case Kind::BvUrem:
    case Kind::BvSdiv:
    case Kind::BvSrem:
    case Kind::BvSmod: return divided(bits);
    case Kind::BvShl:
    case Kind::BvLshr:
    case Kind::BvAshr: return shifted(bits);
    case Kind::Concat: return plus(value(bits[1], false), operand(0), bit_patterns(bits[1].sort()));
    case Kind::Extract:
      return forms_.quotient(operand(0), power_of_two(static_cast<std::uint32_t>(bits.index())));
    case Kind::ZeroExtend:
    case Kind::SignExtend: return value(bits[0], bits.is(Kind::SignExtend));
    case Kind::IntToBv: {
      const Term modulus = store_.numeral(own.size(), Sort::integer());
      return forms_.unknown(fold(store_, Kind::Modulo, {translated_.at(bits[0]), modulus}),
                            {0, own.size() - 1});
    }
    case Kind::True:
    case Kind::False:
    case Kind::Element:
    case Kind::Bound:
    case Kind::Stepped:
    case Kind::Apply:
    case Kind::WeakNext:
    case Kind::Prev:
    case Kind::WeakPrev:
    case Kind::BvToInt:
    case LTLRACE_BIT_ORDER_KINDS:
    case LTLRACE_ARITHMETIC_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
  unexpected_operator(bits.kind());
}

/// The unsigned value of so many bits.
Linear IntegerTranslator::field(const Linear& form, std::uint32_t lowest, std::uint32_t width) {
  return forms_.representative(forms_.quotient(form, power_of_two(lowest)),
                               IntegerRange::of_bits(width, false));
}

/// A mask keeps a field for each of its runs of ones.
Linear IntegerTranslator::bitwise_and(Term a, Term b) {
  if (congruent_.at(a).is_constant()) std::swap(a, b);
  const Linear& left = congruent_.at(a);
  const Linear& right = congruent_.at(b);
  const std::uint32_t width = a.sort().width();
  require_few_bits(a.sort());
  const auto is_set = [&](std::uint32_t bit) {
    return forms_.equal(field(right, bit, 1), constant_form(1));
  };
  Linear sum;
  for (std::uint32_t bit = 0, end = 1; bit < width; bit = end++) {
    const Term kept = is_set(bit);
    if (kept.is(Kind::False)) continue;
    while (kept.is(Kind::True) && end < width && is_set(end).is(Kind::True)) ++end;
    sum.add(forms_.choice(kept, field(left, bit, end - bit), {}), power_of_two(bit));
  }
  return sum;
}

Linear IntegerTranslator::shifted(Term shift) {
  const std::uint32_t width = shift.sort().width();
  const Linear distance = value(shift[1], false);
  const Linear whole =
      shift.is(Kind::BvShl) ? congruent_.at(shift[0]) : value(shift[0], shift.is(Kind::BvAshr));
  // From the width on, all distances do the same.
  const auto by = [&](const Number& bits) {
    const Number most = std::min(bits, Number(width));
    const Number factor = power_of_two(static_cast<std::uint32_t>(most.to_int64().value()));
    if (!shift.is(Kind::BvShl)) return forms_.quotient(whole, factor);
    return IntegerForms::reduced(plus({}, whole, factor), bit_patterns(shift.sort()));
  };
  if (distance.is_constant()) return by(distance.constant);
  require_few_bits(shift.sort());
  Linear result = by(width);
  for (std::int64_t bits = width; bits-- > 0;) {
    const Term exactly = forms_.equal(distance, constant_form(bits));
    result = forms_.choice(exactly, by(bits), result);
  }
  return result;
}

Linear IntegerTranslator::divided(Term division) {
  const bool as_signed = !division.is(Kind::BvUdiv) && !division.is(Kind::BvUrem);
  const bool is_quotient = division.is(Kind::BvUdiv) || division.is(Kind::BvSdiv);
  const Linear dividend = value(division[0], as_signed);
  const Linear second = value(division[1], as_signed);
  if (!second.is_constant())
    throw Unsupported("a division of bit-vectors by a variable is not read as integers");
  const Number& divisor = second.constant;
  const Term negative = forms_.at_most(dividend, constant_form(-1));
  if (divisor.is_zero())
    return is_quotient ? forms_.choice(negative, constant_form(1), constant_form(-1)) : dividend;
  const auto rounded = [&](std::int64_t sign) {
    return plus({}, forms_.quotient(plus({}, dividend, sign), divisor.abs()), sign);
  };
  // The dividend over the divisor's magnitude: bvsmod rounds by the divisor's sign, and the others
  // towards zero.
  Linear quotient = rounded(division.is(Kind::BvSmod) ? divisor.sign() : 1);
  if (as_signed && !division.is(Kind::BvSmod))
    quotient = forms_.choice(negative, rounded(-1), quotient);
  return is_quotient ? plus({}, quotient, divisor.sign())
                     : plus(dividend, quotient, -divisor.abs());
}

}  // namespace ltlrace
