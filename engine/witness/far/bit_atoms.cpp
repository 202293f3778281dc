// The form of a bit-vector is only congruent to its value, modulo 2 to its width. An operator that
// needs the value itself takes the iterations between two wrap-arounds at a time.
#include <algorithm>

#include "engine/logic/bits.h"
#include "engine/witness/far/atoms.h"

namespace ltlrace::witness {

FarAtoms::NodeValue FarAtoms::bits_value(const ClosedForm& form, Sort sort, bool is_signed) const {
  const Number patterns = bit_patterns(sort);
  NodeValue wraps = floor_of((form + (is_signed ? patterns / 2 : 0)) * (1 / patterns));
  if (wraps.form) wraps.form = form - *wraps.form * patterns;
  return wraps;
}

FarAtoms::NodeValue FarAtoms::operate_on_bits(Term term, const ClosedForm& a,
                                              const ClosedForm& b) const {
  const Kind kind = term.kind();
  const Sort sort = term[0].sort();
  const auto with_value = [&](const ClosedForm& form, Sort of, bool is_signed, const auto& then) {
    const NodeValue value = bits_value(form, of, is_signed);
    return value.form ? then(*value.form) : value;
  };
  if (kind == Kind::Equal || kind == Kind::Distinct)
    return with_value(a - b, sort, true, [&](const ClosedForm& gap) { return compare(kind, gap); });
  if (is_bit_order(kind)) {
    const bool is_signed = kind == Kind::BvSlt || kind == Kind::BvSle;
    const Kind order = kind == Kind::BvSlt || kind == Kind::BvUlt ? Kind::Less : Kind::LessEqual;
    return with_value(a, sort, is_signed, [&](const ClosedForm& left) {
      return with_value(b, sort, is_signed,
                        [&](const ClosedForm& right) { return compare(order, left - right); });
    });
  }
  const auto over = [&](const Number& divisor) {
    return with_value(a, sort, kind == Kind::BvAshr,
                      [&](const ClosedForm& value) { return floor_of(value * (1 / divisor)); });
  };
  const std::optional<Number> second = b.constant();
  if (kind == Kind::BvNot) return {.form = ClosedForm(-1) - a};
  if (kind == Kind::BvNeg) return {.form = ClosedForm() - a};
  if (kind == Kind::BvAdd) return {.form = a + b};
  if (kind == Kind::BvSub) return {.form = a - b};
  if (kind == Kind::BvMul && a.degree() + b.degree() <= ClosedForm::max_degree)
    return {.form = a * b};
  if (kind == Kind::IntToBv) return {.form = a};
  if (kind == Kind::Extract) return floor_of(a * (1 / Number::power(2, term.index())));
  if (kind == Kind::ZeroExtend || kind == Kind::SignExtend || kind == Kind::BvToInt)
    return bits_value(a, sort, kind == Kind::SignExtend);
  if (kind == Kind::Concat) {
    return with_value(b, term[1].sort(), false, [&](const ClosedForm& low) {
      return NodeValue{.form = a * bit_patterns(term[1].sort()) + low};
    });
  }
  if (second && (kind == Kind::BvShl || kind == Kind::BvLshr || kind == Kind::BvAshr)) {
    const std::int64_t distance = std::min(*second, Number(sort.width())).to_int64().value();
    const Number factor = Number::power(2, static_cast<std::size_t>(distance));
    return kind == Kind::BvShl ? NodeValue{.form = a * factor} : over(factor);
  }
  if (second && !second->is_zero() && (kind == Kind::BvUdiv || kind == Kind::BvUrem)) {
    NodeValue result = over(*second);
    if (result.form && kind == Kind::BvUrem) result.form = a - *result.form * *second;
    return result;
  }
  return {};
}

}  // namespace ltlrace::witness
