#include "engine/formats/smtlib/theories.h"

#include <fmt/format.h>

#include <vector>

#include "engine/formats/smtlib/operators.h"
#include "engine/logic/bits.h"
#include "support/text.h"

namespace ltlrace::smtlib {
namespace {

Number natural(const Source& source, const SExpression& text) {
  if (text.type != SExpression::Type::Numeral) source.fail(text.begin, "expected a numeral");
  return Number::parse(text.text).value();
}

Sort bits_of_width(TermBuilder& builder, const Number& width, Offset at) {
  if (width < 1 || width > std::int64_t{max_bit_width})
    builder.source().fail(at, fmt::format("a bit-vector has from 1 to {} bits", max_bit_width));
  return builder.store().bits(static_cast<std::uint32_t>(*width.to_int64()));
}

const BitOperator* bit_operator_of(const SExpression& head) {
  const SExpression& name = head.size() > 2 && head.starts_with("_") ? head[1] : head;
  return name.is_symbol() ? find_bit_operator(name.text) : nullptr;
}

Term access(TermBuilder& builder, const SExpression& call, std::span<Term> operands) {
  const Source& source = builder.source();
  const bool reads = call[0].text == "select";
  if (operands.size() != (reads ? 2 : 3)) {
    source.fail(call.begin, quote(call[0].text) + " takes " + counted(reads ? 2 : 3, "argument"));
  }
  const Sort sort = operands[0].sort();
  if (!sort.is_array())
    source.fail(call[1].begin, "expected an array, but this is of sort " + abridge(sort.name()));
  operands[1] = coerce(builder, operands[1], sort.index(), call[2]);
  if (!reads) operands[2] = coerce(builder, operands[2], sort.element(), call[3]);
  return builder.make(reads ? Kind::Select : Kind::Store, operands);
}

}  // namespace

Sort read_theory_sort(TermBuilder& builder, const SExpression& text,
                      const std::function<Sort(const SExpression&)>& named) {
  const Source& source = builder.source();
  const auto plain = [&](const SExpression& sort) {
    const bool bits = sort.size() == 3 && sort.starts_with("_") && sort[1].is_symbol("BitVec");
    return bits ? bits_of_width(builder, natural(source, sort[2]), sort[2].begin) : named(sort);
  };
  std::vector<const SExpression*> indices;
  const SExpression* inner = &text;
  for (; inner->starts_with("Array"); inner = &(*inner)[2]) {
    if (inner->size() != 3)
      source.fail(inner->begin, "an array has one sort of indices, as in (Array Int Real)");
    indices.push_back(&(*inner)[1]);
  }
  Sort sort = plain(*inner);
  for (; !indices.empty(); indices.pop_back()) {
    const SExpression& index = *indices.back();
    if (index.starts_with("Array") || plain(index).is_array())
      source.fail(index.begin, "arrays as the indices of an array are not supported");
    if (sort.array_depth() == max_array_depth)
      source.fail(text.begin, fmt::format("arrays may nest at most {} deep", max_array_depth));
    sort = builder.store().array(plain(index), sort);
  }
  return sort;
}

Term read_bits_literal(TermBuilder& builder, const SExpression& text) {
  const Source& source = builder.source();
  if (text.type == SExpression::Type::Bits) {
    const std::string_view digits = text.text.substr(2);
    const bool binary = text.text[1] == 'b';
    const Sort sort = bits_of_width(builder, std::ssize(digits) * (binary ? 1 : 4), text.begin);
    const std::optional<Number> value = parse_digits(digits, binary ? 2 : 16);
    if (!value)
      source.fail(text.begin, quote(text.text) + " is no bit-vector, such as #b101 or #x1F");
    return builder.store().numeral(*value, sort);
  }
  if (text.size() != 3 || !text.starts_with("_") || !text[1].text.starts_with("bv")) return {};
  const std::optional<Number> value = parse_digits(text[1].text.substr(2), 10);
  if (!value) return {};
  const Sort sort = bits_of_width(builder, natural(source, text[2]), text[2].begin);
  if (*value >= bit_patterns(sort))
    source.fail(text.begin, fmt::format("this does not fit in {}", counted(sort.width(), "bit")));
  return builder.store().numeral(*value, sort);
}

bool is_theory_operator(const SExpression& head) {
  return head.is_symbol("select") || head.is_symbol("store") || bit_operator_of(head) != nullptr;
}

Term apply_theory_operator(TermBuilder& builder, const SExpression& call,
                           std::span<Term> operands) {
  const SExpression& head = call[0];
  const BitOperator* about = bit_operator_of(head);
  if (about == nullptr) return access(builder, call, operands);
  std::vector<Number> indices;
  for (std::size_t i = 2; i < head.size(); ++i)
    indices.push_back(natural(builder.source(), head[i]));
  try {
    const std::size_t before = builder.store().size();
    const Term term = apply_bit_operator(builder.store(), *about, indices, operands);
    if (about->name == "repeat") builder.spend(builder.store().size() - before, call.begin);
    return builder.folded(term, operands);
  } catch (const OperandError& error) {
    builder.source().fail(call.begin, error.what());
  }
}

bool is_constant_array(const SExpression& head) {
  return head.size() == 3 && head.starts_with("as") && head[1].is_symbol("const");
}

Term constant_array(TermBuilder& builder, const SExpression& call, Sort sort,
                    std::span<Term> operands) {
  if (!sort.is_array() || operands.size() != 1)
    builder.source().fail(call.begin,
                          "expected a constant array, as in ((as const (Array Int Int)) 0)");
  const Term element = coerce(builder, operands[0], sort.element(), call[1]);
  return builder.store().indexed(Kind::ConstArray, sort, builder.as_term(element));
}

}  // namespace ltlrace::smtlib
