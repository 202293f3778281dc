#include "engine/bits/integer_forms.h"

#include <algorithm>
#include <array>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// A quotient with more values than this is written with `div` or `mod`, and not as cases.
constexpr std::int64_t most_quotient_cases = 9;

IntegerRange quotients(const IntegerRange& range, const Number& divisor) {
  return {Number::div(range.low, divisor), Number::div(range.high, divisor)};
}

}  // namespace

IntegerRange IntegerRange::of_bits(std::uint32_t width, bool is_signed) {
  const Number half = Number::power(2, width - 1);
  return is_signed ? IntegerRange{-half, half - 1} : IntegerRange{0, 2 * half - 1};
}

IntegerRange IntegerRange::hull(const IntegerRange& other) const {
  return {std::min(low, other.low), std::max(high, other.high)};
}

IntegerRange IntegerRange::times(const IntegerRange& other) const {
  const std::array corners{low * other.low, low * other.high, high * other.low, high * other.high};
  return {std::ranges::min(corners), std::ranges::max(corners)};
}

Linear plus(Linear a, const Linear& b, const Number& factor) {
  a.add(b, factor);
  return a;
}

Linear IntegerForms::unknown(Term term, const IntegerRange& range) {
  if (term.is(Kind::Numeral)) return constant_form(term.number());
  ranges_.try_emplace(term, range);
  return Linear::of(term);
}

IntegerRange IntegerForms::range(const Linear& form) const {
  IntegerRange sum{form.constant, form.constant};
  for (const auto& [unknown, factor] : form.addends) {
    const IntegerRange part = ranges_.at(unknown).times({factor, factor});
    sum = {sum.low + part.low, sum.high + part.high};
  }
  return sum;
}

std::optional<IntegerRange> IntegerForms::range(Term term) const {
  const Linear form = linearize(term);
  const auto known = [&](const Linear::Addend& addend) { return ranges_.contains(addend.unknown); };
  return std::ranges::all_of(form.addends, known) ? std::optional(range(form)) : std::nullopt;
}

Linear IntegerForms::reduced(Linear form, const Number& modulus) {
  const auto reduce = [&](Number& number) {
    number = Number::mod(number, modulus);
    if (2 * number > modulus) number -= modulus;
  };
  reduce(form.constant);
  for (Linear::Addend& addend : form.addends) reduce(addend.factor);
  form.tidy();
  return form;
}

template <class ValueOf>
Term IntegerForms::by_cases(const Linear& form, const Number& step, const IntegerRange& cases,
                            ValueOf value) {
  // The case nearest to 0 comes last, so it is what remains where no other applies.
  const Number usual = std::clamp(Number(0), cases.low, cases.high);
  Term result = value(usual);
  for (Number k = usual + 1; k <= cases.high; k += 1)
    result = fold(store_, Kind::Ite, {at_most(constant_form(k * step), form), value(k), result});
  for (Number k = usual - 1; k >= cases.low; k -= 1) {
    const Term below = at_most(form, constant_form((k + 1) * step - 1));
    result = fold(store_, Kind::Ite, {below, value(k), result});
  }
  return result;
}

Linear IntegerForms::representative(const Linear& form, const IntegerRange& target) {
  const Number modulus = target.size();
  const Linear least = reduced(form, modulus);
  const Linear offset = plus(least, constant_form(-target.low));
  const IntegerRange wraps = quotients(range(offset), modulus);
  const auto unwrapped = [&](const Number& k) { return plus(least, constant_form(-k * modulus)); };
  if (wraps.size() == 1) return unwrapped(wraps.low);
  if (wraps.size() <= most_quotient_cases) {
    const auto value = [&](const Number& k) { return term(unwrapped(k)); };
    return unknown(by_cases(offset, modulus, wraps, value), target);
  }
  const Term rest = fold(store_, Kind::Modulo, {term(offset), term(constant_form(modulus))});
  return plus(unknown(rest, {0, modulus - 1}), constant_form(target.low));
}

Linear IntegerForms::quotient(const Linear& form, const Number& divisor) {
  if (divisor == 1) return form;
  const IntegerRange values = quotients(range(form), divisor);
  const auto numeral = [&](const Number& k) { return term(constant_form(k)); };
  const Term result = values.size() <= most_quotient_cases
                          ? by_cases(form, divisor, values, numeral)
                          : fold(store_, Kind::IntDivide, {term(form), numeral(divisor)});
  divisions_.try_emplace(result, Division{form, divisor});
  return unknown(result, values);
}

Linear IntegerForms::product(const Linear& a, const Linear& b) {
  if (a.is_constant()) return plus({}, b, a.constant);
  if (b.is_constant()) return plus({}, a, b.constant);
  const Term left = term(a);
  return unknown(fold(store_, Kind::Multiply, {left, term(b)}), range(a).times(range(b)));
}

Linear IntegerForms::choice(Term condition, const Linear& then, const Linear& otherwise) {
  if (condition.is(Kind::True) || then == otherwise) return then;
  if (condition.is(Kind::False)) return otherwise;
  const Term first = term(then);
  return unknown(store_.make(Kind::Ite, {condition, first, term(otherwise)}),
                 range(then).hull(range(otherwise)));
}

/// With no negative factor, so that `x <= y` and `x = 5` stay as they were written.
Term IntegerForms::compared(Kind relation, const Linear& difference) const {
  Linear left;
  Linear right;
  for (const auto& [unknown, factor] : difference.addends)
    (factor.sign() > 0 ? left : right).addends.push_back({unknown, factor.abs()});
  if (left.is_constant()) {
    left.constant = difference.constant;
  } else {
    right.constant = -difference.constant;
  }
  const Term first = term(left);
  return fold(store_, relation, {first, term(right)});
}

Term IntegerForms::at_most(const Linear& a, const Linear& b) const {
  const Linear difference = plus(a, b, -1);
  const IntegerRange values = range(difference);
  if (values.high <= 0 || values.low > 0) return store_.boolean(values.high <= 0);
  return compared(Kind::LessEqual, difference);
}

Term IntegerForms::equal(const Linear& a, const Linear& b) const {
  const Linear difference = plus(a, b, -1);
  if (!range(difference).contains({0, 0})) return store_.boolean(false);
  if (difference.addends.size() == 1 && difference.addends[0].factor.abs() == 1) {
    // A test of the highest bits, such as the sign, is one of an interval.
    const auto& [unknown, factor] = difference.addends[0];
    if (const auto found = divisions_.find(unknown); found != divisions_.end()) {
      const auto& [dividend, divisor] = found->second;
      const Number least = -difference.constant * factor * divisor;
      return conjunction(store_, {at_most(constant_form(least), dividend),
                                  at_most(dividend, constant_form(least + divisor - 1))});
    }
  }
  if (difference.addends.size() < 2) return compared(Kind::Equal, difference);
  const Term left = term(a);
  return equality(store_, left, term(b));
}

}  // namespace ltlrace
