// In a model, the values beyond all numerals can be moved together without changing their order. So
// with n variables, none need lie more than n beyond a numeral.
#include "engine/certificate/compared_integers.h"

#include <algorithm>

#include "engine/logic/bits.h"
#include "engine/logic/features.h"
#include "engine/logic/traverse.h"

namespace ltlrace::certificate {

std::optional<std::vector<Term>> over_bits_alone(TermStore& store, std::vector<Term> formulas) {
  if (features_of(formulas).beyond({Theory::Bits, Theory::Integers})) return std::nullopt;
  Number farthest;
  Number variables;
  for (Term term : subterms(formulas)) {
    if (term.is(Kind::IntToBv)) return std::nullopt;
    if (!term.sort().is_int() || term.is(Kind::Ite)) continue;
    if (term.size() > 0) return std::nullopt;
    if (term.is(Kind::Numeral)) farthest = std::max(farthest, term.number().abs());
    if (!term.is(Kind::Numeral)) variables += 1;
  }
  std::uint32_t width = 1;
  for (Number limit = 1; limit <= farthest + variables; limit *= 2) {
    if (++width > max_bit_width) return std::nullopt;
  }
  const Sort sort = store.bits(width);
  TermMap memo;
  const auto as_bits = [&](Term term, std::span<const Term> children) {
    if (term.sort().is_int() && children.empty()) {
      return term.is(Kind::Numeral) ? store.numeral(wrapped(term.number(), sort), sort)
                                    : store.fresh(Role::Constant, term.symbol().name(), sort);
    }
    if (term.is(Kind::Less)) return store.make(Kind::BvSlt, children);
    if (term.is(Kind::LessEqual)) return store.make(Kind::BvSle, children);
    if (term.is(Kind::Greater)) return store.make(Kind::BvSlt, {children[1], children[0]});
    if (term.is(Kind::GreaterEqual)) return store.make(Kind::BvSle, {children[1], children[0]});
    return store.rebuild(term, children);
  };
  for (Term& formula : formulas) formula = transform(formula, memo, as_bits);
  return formulas;
}

}  // namespace ltlrace::certificate
