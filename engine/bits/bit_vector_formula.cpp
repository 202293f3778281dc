// A sum that is computed modulo 2 to some width is exact if its result fits that width, whatever
// happens on the way.
#include "engine/bits/bit_vector_formula.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// How bit-vectors can hold some integers.
struct BitFormat {
  std::uint32_t width = 1;
  bool is_signed = false;
};

BitFormat narrowest_format(const IntegerRange& range) {
  BitFormat format{.is_signed = range.low < 0};
  const Number greatest = std::max(range.high, -range.low - 1);
  for (Number limit = format.is_signed ? 1 : 2; limit <= greatest; limit *= 2) ++format.width;
  if (format.width > max_bit_width) throw Unsupported("the proof needs too wide a bit-vector");
  return format;
}

class BitVectorWriter {
 public:
  BitVectorWriter(TermStore& store, const IntegerLeaves& leaves)
      : store_(store), leaves_(leaves), forms_(store) {}

  Term run(Term formula) {
    return transform(formula, memo_, [&](Term term, std::span<const Term> children) {
      const auto found = leaves_.find(term.is(Kind::Next) ? term[0] : term);
      if (found != leaves_.end()) return from_leaf(term, found->second);
      if (term.sort().is_int() && term.size() > 1 && has_words(term)) note_word(term);
      const bool compares = term.is(Kind::Equal) || term.is(Kind::Less) || term.is(Kind::LessEqual);
      if (compares && term[0].sort().is_int() && has_words(term)) return comparison(term);
      return refold(store_, term, children);
    });
  }

 private:
  struct Word {
    Term bits;
    bool is_signed;
  };

  /// Gives the conversion, for where the leaf meets other numbers.
  Term from_leaf(Term term, const IntegerLeaf& leaf) {
    if (term.is(Kind::Next) && leaf.bits.size() > 0)
      throw Unsupported("the proof speaks of a value that the formula does not name");
    const Term bits = term.is(Kind::Next) ? store_.make(Kind::Next, {leaf.bits}) : leaf.bits;
    const IntegerRange range = leaf.range();
    add_word(term, {bits, leaf.is_signed}, range);
    const Term offset = store_.numeral(-range.low, bits.sort());
    const Term natural = store_.make(Kind::BvToInt, {fold(store_, Kind::BvAdd, {bits, offset})});
    return fold(store_, Kind::Add, {natural, store_.numeral(range.low, Sort::integer())});
  }

  void add_word(Term term, const Word& word, const IntegerRange& range) {
    words_.emplace(term, word);
    forms_.unknown(term, range);
  }

  bool has_words(Term term) const {
    return std::ranges::all_of(term.children(), [&](Term child) {
      return !child.sort().is_int() || forms_.range(child).has_value();
    });
  }

  Term resized(const Word& word, Sort sort) {
    const std::uint32_t width = word.bits.sort().width();
    if (width == sort.width()) return word.bits;
    const Kind extension = word.is_signed ? Kind::SignExtend : Kind::ZeroExtend;
    return store_.indexed(width > sort.width() ? Kind::Extract : extension, sort, word.bits);
  }

  /// The form modulo 2 to the width.
  Term sum(const Linear& form, std::uint32_t width) {
    const Sort sort = store_.bits(width);
    Term result = store_.numeral(wrapped(form.constant, sort), sort);
    for (const auto& [unknown, factor] : form.addends) {
      Term part = resized(words_.at(unknown), sort);
      if (factor.abs() != 1)
        part = fold(store_, Kind::BvMul, {store_.numeral(wrapped(factor.abs(), sort), sort), part});
      result = fold(store_, factor.sign() > 0 ? Kind::BvAdd : Kind::BvSub, {result, part});
    }
    return result;
  }

  /// Of a term that is no sum.
  void note_word(Term term) {
    if (term.is(Kind::IntDivide) || term.is(Kind::Modulo)) return note_division(term);
    if (!term.is(Kind::Ite) && !term.is(Kind::Multiply)) return;
    const Linear a = linearize(term[term.size() - 2]);
    const Linear b = linearize(term[term.size() - 1]);
    const IntegerRange range = term.is(Kind::Ite) ? forms_.range(a).hull(forms_.range(b))
                                                  : forms_.range(a).times(forms_.range(b));
    const auto [width, is_signed] = narrowest_format(range);
    const Term first = sum(a, width);
    const Term second = sum(b, width);
    const Term bits = term.is(Kind::Ite)
                          ? fold(store_, Kind::Ite, {memo_.at(term[0]), first, second})
                          : fold(store_, Kind::BvMul, {first, second});
    add_word(term, {bits, is_signed}, range);
  }

  /// Adding a multiple of the divisor makes the dividend a natural number.
  void note_division(Term term) {
    if (!term[1].is(Kind::Numeral) || term[1].number() <= 0) return;
    const Number& divisor = term[1].number();
    const Linear dividend = linearize(term[0]);
    const IntegerRange remainders{0, divisor - 1};
    const std::uint32_t low_bits = narrowest_format(remainders).width;
    if (term.is(Kind::Modulo) && divisor == Number::power(2, low_bits))
      return add_word(term, {sum(dividend, low_bits), false}, remainders);
    const IntegerRange range = forms_.range(dividend);
    const IntegerRange quotients{Number::div(range.low, divisor), Number::div(range.high, divisor)};
    const Linear natural = plus(dividend, constant_form(-quotients.low * divisor));
    const std::uint32_t width =
        narrowest_format(forms_.range(natural).hull(quotients).hull({-1, divisor})).width;
    const Term left = sum(natural, width);
    const Term right = sum(constant_form(divisor), width);
    if (term.is(Kind::Modulo))
      return add_word(term, {fold(store_, Kind::BvUrem, {left, right}), false}, remainders);
    const Term above_least = fold(store_, Kind::BvUdiv, {left, right});
    const Term least = sum(constant_form(quotients.low), width);
    add_word(term, {fold(store_, Kind::BvAdd, {above_least, least}), true}, quotients);
  }

  Term comparison(Term atom) {
    Linear difference = difference_of(atom);
    if (atom.is(Kind::Less)) difference.constant += 1;
    const IntegerRange values = forms_.range(difference);
    if (values.low > 0) return store_.boolean(false);
    if (values.high < 0) return store_.boolean(!atom.is(Kind::Equal));
    Linear left;
    for (const Linear::Addend& addend : difference.addends) {
      if (addend.factor.sign() > 0) left.addends.push_back(addend);
    }
    if (left.is_constant()) left.constant = difference.constant;
    const Linear right = plus(left, difference, -1);
    const auto [width, is_signed] = narrowest_format(forms_.range(left).hull(forms_.range(right)));
    const Kind order = is_signed ? Kind::BvSle : Kind::BvUle;
    const Term first = sum(left, width);
    return fold(store_, atom.is(Kind::Equal) ? Kind::Equal : order, {first, sum(right, width)});
  }

  TermStore& store_;
  const IntegerLeaves& leaves_;
  IntegerForms forms_;
  std::unordered_map<Term, Word> words_;
  TermMap memo_;
};

}  // namespace

Term over_bit_vectors(TermStore& store, const IntegerLeaves& leaves, Term formula) {
  return BitVectorWriter(store, leaves).run(formula);
}

}  // namespace ltlrace
