#include "engine/smt/piped/model_terms.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/models.h"
#include "engine/witness/structure.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

/// Each `let` can double the digits of a product, so a few lines could fill the memory.
constexpr std::size_t most_factor_words = 1 << 14;

Number decimal_value(std::string_view text) {
  const std::size_t point = text.find('.');
  std::string digits(text);
  digits.erase(point, 1);
  return Number::parse(digits).value() / Number::power(10, text.size() - point - 1);
}

std::optional<Kind> operator_named(std::string_view name, std::size_t operands) {
  if (name == "-") return operands == 1 ? Kind::Negate : Kind::Subtract;
  if (name == "xor") return Kind::Distinct;
  if (name == "=") return Kind::Equal;
  for (const Kind kind : all_kinds()) {
    if (category(kind) == Category::Array) continue;
    if (is_computed(kind) && info(kind).smtlib == name) return kind;
  }
  return std::nullopt;
}

bool are_alike(Term a, Term b) {
  return a.sort() == b.sort() || (a.sort().is_numeric() && b.sort().is_numeric());
}

bool is_well_sorted(Kind kind, const std::vector<Term>& operands) {
  const auto all = [&](bool (Sort::*test)() const) {
    return std::ranges::all_of(operands, [&](Term term) { return (term.sort().*test)(); });
  };
  const int arity = info(kind).arity;
  const bool chains = arity == -1 || (arity == 2 && category(kind) == Category::Arithmetic);
  if (chains ? std::ssize(operands) < std::max(arity, 1) : std::ssize(operands) != arity) {
    return false;
  }
  if (kind == Kind::Ite) return operands[0].sort().is_bool() && are_alike(operands[1], operands[2]);
  if (kind == Kind::Equal || kind == Kind::Distinct) return are_alike(operands[0], operands[1]);
  if (kind == Kind::IntDivide || kind == Kind::Modulo) return all(&Sort::is_int);
  return all(category(kind) == Category::Connective ? &Sort::is_bool : &Sort::is_numeric);
}

Number natural_in(const SExpression& text) {
  if (text.type != SExpression::Type::Numeral) not_understood(text);
  return Number::parse(text.text).value();
}

Term apply_array_operator(TermStore& store, const SExpression& text, std::vector<Term> operands) {
  const bool reads = text.starts_with("select");
  const Sort sort = operands[0].sort();
  if (!sort.is_array() || operands.size() != (reads ? 2 : 3)) not_understood(text);
  operands[1] = as_sort(store, operands[1], sort.index());
  if (!reads) operands[2] = as_sort(store, operands[2], sort.element());
  if (!operands[1] || !operands.back()) not_understood(text);
  return fold(store, reads ? Kind::Select : Kind::Store, operands);
}

}  // namespace

void not_understood(const SExpression& text) {
  throw Unsupported("the solver's model holds " + quote(printable(text.text.substr(0, 200))) +
                    ", which is irrational, open or ill-formed");
}

Term as_sort(TermStore& store, Term term, Sort sort) {
  if (term.is(Kind::Numeral) && term.sort().is_real() && sort.is_int() &&
      term.number().is_integer()) {
    return store.numeral(term.number(), sort);
  }
  term = promote(store, term, sort);
  return term.sort() == sort ? term : Term();
}

Sort read_model_width(TermStore& store, const SExpression& width) {
  const bool literal = width.type == SExpression::Type::Bits;
  const Number bits = literal
                          ? (std::ssize(width.text) - 2) * (width.text.starts_with("#b") ? 1 : 4)
                          : natural_in(width);
  if (bits < 1 || bits > std::int64_t{max_bit_width}) not_understood(width);
  return store.bits(static_cast<std::uint32_t>(*bits.to_int64()));
}

Term read_model_numeral(TermStore& store, const SExpression& text) {
  using Type = SExpression::Type;
  if (text.type == Type::Decimal) return store.numeral(decimal_value(text.text), Sort::real());
  if (text.type == Type::Numeral) return store.numeral(natural_in(text), Sort::integer());
  const bool indexed = text.size() == 3 && text.starts_with("_") && text[1].text.starts_with("bv");
  if (!indexed && text.type != Type::Bits) return {};
  const Sort sort = read_model_width(store, indexed ? text[2] : text);
  const std::optional<Number> value =
      indexed ? parse_digits(text[1].text.substr(2), 10)
              : parse_digits(text.text.substr(2), text.text.starts_with("#b") ? 2 : 16);
  if (!value || *value >= bit_patterns(sort)) not_understood(text);
  return store.numeral(*value, sort);
}

Term apply_model_operator(TermStore& store, const SExpression& text, std::vector<Term> operands) {
  if (text.starts_with("select") || text.starts_with("store"))
    return apply_array_operator(store, text, std::move(operands));
  const SExpression& head = text[0];
  const bool indexed = head.size() > 2 && head.starts_with("_");
  if (const BitOperator* about = find_bit_operator((indexed ? head[1] : head).text)) {
    std::vector<Number> indices;
    for (std::size_t i = 2; i < head.size(); ++i) indices.push_back(natural_in(head[i]));
    return import_bits(store, *about, indices, operands);
  }
  const std::optional<Kind> kind = operator_named(head.text, operands.size());
  if (!kind || !is_well_sorted(*kind, operands)) not_understood(text);
  const auto is_huge = [](Term term) {
    return term.is(Kind::Numeral) && term.number().words() > most_factor_words;
  };
  if (*kind == Kind::Multiply && std::ranges::any_of(operands, is_huge)) not_understood(text);
  return import_operator(store, *kind, std::move(operands));
}

Term tabulate_lambda(TermStore& store, Term index, Term body, std::size_t elements) {
  const Sort sort = index.sort();
  std::set<Number> numerals;
  for (Term term : subterms(body)) {
    if (term.is(Kind::Numeral) && term.sort() == sort) numerals.insert(term.number());
  }
  std::vector<Number> samples;
  if (!sort.is_uninterpreted()) samples = sample_indices(std::move(numerals), sort);
  while (samples.empty() || (sort.is_uninterpreted() && samples.size() < elements))
    samples.emplace_back(std::ssize(samples));
  const auto at = [&](const Number& sample) {
    TermMap memo{{index, value_term(store, sample, sort)}};
    return substitute(store, body, memo);
  };
  const Term otherwise = at(samples.back());
  Term table = store.indexed(Kind::ConstArray, store.array(sort, body.sort()), otherwise);
  for (const Number& sample : samples) {
    if (const Term element = at(sample); element != otherwise)
      table = store.make(Kind::Store, {table, value_term(store, sample, sort), element});
  }
  return table;
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
std::optional<Value> closed_value(Term term) {
  if (!term.sort().is_array()) return witness::literal_value(term);
  Value::Entries entries;  // The outermost write to an index comes first, and stays.
  for (; term.is(Kind::Store); term = term[0]) {
    const std::optional<Value> index = witness::literal_value(term[1]);
    const std::optional<Value> element = closed_value(term[2]);
    if (!index || !element) return std::nullopt;
    entries.emplace(*index, *element);
  }
  const auto otherwise = term.is(Kind::ConstArray) ? closed_value(term[0]) : std::nullopt;
  if (!otherwise) return std::nullopt;
  return Value::array(*otherwise, std::move(entries));
}

}  // namespace ltlrace
