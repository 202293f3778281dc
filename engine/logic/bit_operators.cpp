// SMT-LIB's names for the operators on bit-vectors, and the terms that they stand for.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/logic/bits.h"

namespace ltlrace {
namespace {

constexpr std::array bit_operator_table = std::to_array<BitOperator>({
    {"bvnot", 0, 1},        {"bvneg", 0, 1},       {"bvand", 0, 2, true},  {"bvor", 0, 2, true},
    {"bvxor", 0, 2, true},  {"bvnand", 0, 2},      {"bvnor", 0, 2},        {"bvxnor", 0, 2},
    {"bvadd", 0, 2, true},  {"bvsub", 0, 2, true}, {"bvmul", 0, 2, true},  {"bvudiv", 0, 2},
    {"bvurem", 0, 2},       {"bvsdiv", 0, 2},      {"bvsrem", 0, 2},       {"bvsmod", 0, 2},
    {"bvshl", 0, 2},        {"bvlshr", 0, 2},      {"bvashr", 0, 2},       {"bvcomp", 0, 2},
    {"bvult", 0, 2},        {"bvule", 0, 2},       {"bvugt", 0, 2},        {"bvuge", 0, 2},
    {"bvslt", 0, 2},        {"bvsle", 0, 2},       {"bvsgt", 0, 2},        {"bvsge", 0, 2},
    {"bvnego", 0, 1},       {"bvuaddo", 0, 2},     {"bvsaddo", 0, 2},      {"bvusubo", 0, 2},
    {"bvssubo", 0, 2},      {"bvumulo", 0, 2},     {"bvsmulo", 0, 2},      {"bvsdivo", 0, 2},
    {"concat", 0, 2, true}, {"extract", 2, 1},     {"zero_extend", 1, 1},  {"sign_extend", 1, 1},
    {"repeat", 1, 1},       {"rotate_left", 1, 1}, {"rotate_right", 1, 1}, {"bv2nat", 0, 1},
    {"bv2int", 0, 1},       {"ubv_to_int", 0, 1},  {"sbv_to_int", 0, 1},   {"int2bv", 1, 1},
    {"int_to_bv", 1, 1},
});

/// An operator that is another with its operands swapped, or with its result inverted.
struct Variant {
  std::string_view name;
  Kind kind;
};
constexpr std::array swapped_orders = {Variant{"bvugt", Kind::BvUlt}, Variant{"bvuge", Kind::BvUle},
                                       Variant{"bvsgt", Kind::BvSlt},
                                       Variant{"bvsge", Kind::BvSle}};
constexpr std::array inverted_gates = {Variant{"bvnand", Kind::BvAnd}, Variant{"bvnor", Kind::BvOr},
                                       Variant{"bvxnor", Kind::BvXor}};
constexpr std::array overflow_tests = {
    Variant{"bvuaddo", Kind::BvAdd}, Variant{"bvsaddo", Kind::BvAdd},
    Variant{"bvusubo", Kind::BvSub}, Variant{"bvssubo", Kind::BvSub},
    Variant{"bvumulo", Kind::BvMul}, Variant{"bvsmulo", Kind::BvMul}};

std::optional<Kind> variant_named(std::span<const Variant> variants, std::string_view name) {
  const auto found = std::ranges::find(variants, name, &Variant::name);
  return found == variants.end() ? std::nullopt : std::optional(found->kind);
}

class BitTerms {
 public:
  BitTerms(TermStore& store, std::string_view name) : store_(store), name_(name) {}

  Term unary(Term a) {
    if (name_ == "bvnot") return store_.make(Kind::BvNot, {a});
    if (name_ == "bvneg") return store_.make(Kind::BvNeg, {a});
    if (name_ == "bvnego") return is(a, -bit_patterns(a.sort()) / 2);
    if (name_ != "sbv_to_int") return store_.make(Kind::BvToInt, {a});
    // Adding half of the range turns the order of two's complement into the unsigned one.
    const Number half = bit_patterns(a.sort()) / 2;
    const Term biased = store_.make(Kind::BvAdd, {a, store_.numeral(half, a.sort())});
    return store_.make(Kind::Subtract, {store_.make(Kind::BvToInt, {biased}),
                                        store_.numeral(half, Sort::integer())});
  }

  Term binary(Term a, Term b) {
    if (name_ == "concat") {
      sort(std::int64_t{a.sort().width()} + b.sort().width());
      return store_.make(Kind::Concat, {a, b});
    }
    if (a.sort() != b.sort()) {
      fail(fmt::format("takes operands of one width, but these have {} and {} bits",
                       a.sort().width(), b.sort().width()));
    }
    if (const auto kind = variant_named(swapped_orders, name_)) return store_.make(*kind, {b, a});
    if (const auto kind = variant_named(inverted_gates, name_))
      return store_.make(Kind::BvNot, {store_.make(*kind, {a, b})});
    if (const auto kind = variant_named(overflow_tests, name_)) return overflows(*kind, a, b);
    if (name_ == "bvsdivo") {
      const Term both = store_.make(Kind::Concat, {a, b});
      const Number patterns = bit_patterns(a.sort());
      return is(both, patterns * patterns / 2 + patterns - 1);
    }
    if (name_ == "bvcomp") {
      return store_.make(Kind::Ite, {store_.make(Kind::Equal, {a, b}), store_.numeral(1, sort(1)),
                                     store_.numeral(0, sort(1))});
    }
    const auto is_named = [&](Kind kind) { return info(kind).smtlib == name_; };
    return store_.make(*std::ranges::find_if(all_kinds(), is_named), {a, b});
  }

  Term indexed(std::span<const Number> indices, Term a) {
    const Number& n = indices.front();
    if (name_.starts_with("int")) return store_.indexed(Kind::IntToBv, sort(n), a);
    const std::int64_t width = a.sort().width();
    if (name_ == "extract") {
      if (n >= width || indices.back() > n) {
        fail(
            fmt::format("takes the highest and the lowest bit, here from {} down to 0", width - 1));
      }
      return extract(*n.to_int64(), *indices.back().to_int64(), a);
    }
    if (name_ == "zero_extend") return store_.indexed(Kind::ZeroExtend, sort(n + width), a);
    if (name_ == "sign_extend") return store_.indexed(Kind::SignExtend, sort(n + width), a);
    if (name_ == "repeat") {
      Term result = a;
      for (const Sort whole = sort(n * width); result.sort() != whole;)
        result = store_.make(Kind::Concat, {result, a});
      return result;
    }
    const std::int64_t right = *Number::mod(name_ == "rotate_left" ? -n : n, width).to_int64();
    if (right == 0) return a;
    return store_.make(Kind::Concat, {extract(right - 1, 0, a), extract(width - 1, right, a)});
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw OperandError(fmt::format("'{}' {}", name_, message));
  }

 private:
  Sort sort(const Number& width) {
    if (width < 1 || width > std::int64_t{max_bit_width}) {
      fail(fmt::format("would give {} bits, but a bit-vector has from 1 to {}", width.str(),
                       max_bit_width));
    }
    return store_.bits(static_cast<std::uint32_t>(*width.to_int64()));
  }

  Term extract(std::int64_t high, std::int64_t low, Term a) {
    return store_.indexed(Kind::Extract, sort(high - low + 1), a, static_cast<std::uint32_t>(low));
  }

  Term is(Term a, const Number& value) {
    return store_.make(Kind::Equal, {a, store_.numeral(wrapped(value, a.sort()), a.sort())});
  }

  /// Twice the width holds the exact result.
  Term overflows(Kind kind, Term a, Term b) {
    const Kind extension = name_.starts_with("bvs") ? Kind::SignExtend : Kind::ZeroExtend;
    const Sort wide = sort(2 * std::int64_t{a.sort().width()});
    const auto widened = [&](Term term) { return store_.indexed(extension, wide, term); };
    return store_.make(Kind::Distinct, {store_.make(kind, {widened(a), widened(b)}),
                                        widened(store_.make(kind, {a, b}))});
  }

  TermStore& store_;
  std::string_view name_;
};

}  // namespace

std::span<const BitOperator> bit_operators() { return bit_operator_table; }

const BitOperator* find_bit_operator(std::string_view name) {
  for (const std::string_view division :
       {"bvudiv_i", "bvurem_i", "bvsdiv_i", "bvsrem_i", "bvsmod_i"}) {
    if (name == division) name.remove_suffix(2);
  }
  const auto* found = std::ranges::find(bit_operator_table, name, &BitOperator::name);
  return found == bit_operator_table.end() ? nullptr : found;
}

Term apply_bit_operator(TermStore& store, const BitOperator& about, std::span<const Number> indices,
                        std::span<const Term> operands) {
  BitTerms terms(store, about.name);
  const auto is_index = [](const Number& index) { return index.is_integer() && index >= 0; };
  if (indices.size() != about.indices || !std::ranges::all_of(indices, is_index)) {
    terms.fail(about.indices == 0   ? "takes no index"
               : about.indices == 1 ? "takes a natural number as its index"
                                    : "takes two natural numbers as its indices");
  }
  if (about.chains ? operands.size() < about.operands : operands.size() != about.operands) {
    terms.fail(fmt::format("takes {}{} argument{}", about.chains ? "at least " : "", about.operands,
                           about.operands == 1 ? "" : "s"));
  }
  const bool from_integer = about.name.starts_with("int");
  for (const Term operand : operands) {
    if (from_integer ? operand.sort().is_int() : operand.sort().is_bits()) continue;
    terms.fail(fmt::format("takes {}, but this is of sort {}",
                           from_integer ? "an Int" : "bit-vectors", operand.sort().name()));
  }
  if (!indices.empty()) return terms.indexed(indices, operands[0]);
  if (operands.size() == 1) return terms.unary(operands[0]);
  Term result = operands[0];
  for (const Term operand : operands.subspan(1)) result = terms.binary(result, operand);
  return result;
}

std::vector<std::uint32_t> indices_of(Term term) {
  if (!info(term.kind()).indexed || !term.sort().is_bits()) return {};
  const std::uint32_t width = term.sort().width();
  const auto low = static_cast<std::uint32_t>(term.index());
  if (term.is(Kind::Extract)) return {low + width - 1, low};
  return {term.is(Kind::IntToBv) ? width : width - term[0].sort().width()};
}

}  // namespace ltlrace
