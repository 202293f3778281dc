#include "engine/system/array_lowering.h"

#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::int64_t most_clamped_cases = 64;
constexpr std::uint32_t most_listed_bits = 3;

/// How many values a small sort has, or 0.
std::int64_t listed_size(Sort sort) {
  if (sort.is_bits()) return sort.width() <= most_listed_bits ? 1 << sort.width() : 0;
  return sort.is_bool() ? 2 : std::ssize(sort.values());
}

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
Sort encoded_sort(TermStore& store, Sort sort) {
  if (!sort.is_array()) return sort.is_enumeration() ? Sort::integer() : sort;
  const Sort index = encoded_sort(store, sort.index());
  return store.array(index, encoded_sort(store, sort.element()));
}

Term in_enumeration(TermStore& store, Term value, Sort enumeration) {
  const Term last = store.numeral(std::ssize(enumeration.values()) - 1, Sort::integer());
  return conjunction(store,
                     {store.make(Kind::LessEqual, {store.numeral(0, Sort::integer()), value}),
                      store.make(Kind::LessEqual, {value, last})});
}

/// Case by case where those are few, since propagation follows only equalities as conditions.
Term clamped_to(TermStore& store, Term value, Sort enumeration) {
  const auto integer = [&](std::int64_t i) { return store.numeral(i, Sort::integer()); };
  const std::int64_t size = std::ssize(enumeration.values());
  if (size > most_clamped_cases)
    return store.make(Kind::Ite, {in_enumeration(store, value, enumeration), value, integer(0)});
  Term result = integer(0);
  for (std::int64_t i = 1; i < size; ++i)
    result = fold(store, Kind::Ite, {equality(store, value, integer(i)), integer(i), result});
  return result;
}

/// Solvers take the indices of a constant array for infinitely many. So over a small sort each is
/// written, and over an uninterpreted one, which may be finite, a quantifier defines the array.
Term ArrayLowering::constant(Sort sort, Term element) {
  const Sort encoded = encoded_sort(store_, sort);
  if (sort.index().is_uninterpreted()) {
    if (element.has(Trait::Bound))
      throw Unsupported("a constant array over an uninterpreted sort holds a bound variable");
    Term& table = constants_[{sort, element}];
    if (table) return table;
    table = store_.fresh(element.has(Trait::Variable) ? Role::Variable : Role::Constant, "table",
                         encoded);
    const Term index = store_.fresh(Role::Bound, "index", sort.index());
    const Term holds = equality(store_, store_.make(Kind::Select, {table, index}), element);
    always_.push_back(store_.make(Kind::Forall, {index, holds}));
    if (origins_ != nullptr) origins_->constant_arrays.try_emplace(table, sort, element);
    return table;
  }
  const std::int64_t size = listed_size(sort.index());
  if (size == 0) return store_.indexed(Kind::ConstArray, encoded, element);
  Term& blank = blanks_[sort];
  if (!blank) blank = store_.fresh(Role::Constant, "blank", encoded);
  if (origins_ != nullptr && !element.has(Trait::Bound))
    origins_->constant_arrays.try_emplace(blank, sort, element);
  Term table = blank;
  for (std::int64_t i = 0; i < size; ++i)
    table = store_.make(Kind::Store, {table, value_term(store_, i, encoded.index()), element});
  return table;
}

/// Two encoded arrays can differ and stand for the same one. That is ruled out, which loses no
/// model: each array has one encoding with only zeros outside its enumerations.
Term ArrayLowering::equal(Sort sort, Term a, Term b) {
  const Term same = equality(store_, a, b);
  if (!sort.mentions(SortKind::Enumeration) || a == b) return same;
  std::vector<Term> parts;
  if (same.has(Trait::Bound)) {
    const Term body = agree_at(sort, a, b, Role::Bound, parts);
    parts.push_back(body);
    return fold(store_, Kind::Forall, parts);
  }
  always_.push_back(implication(store_, agree_at(sort, a, b, Role::Variable, parts), same));
  return same;
}

Term ArrayLowering::agree_at(Sort sort, Term a, Term b, Role role, std::vector<Term>& indices) {
  std::vector<Term> ranges;
  for (; sort.is_array(); sort = sort.element()) {
    const Term index = indices.emplace_back(store_.fresh(role, "index", a.sort().index()));
    if (sort.index().is_enumeration())
      ranges.push_back(in_enumeration(store_, index, sort.index()));
    a = fold(store_, Kind::Select, {a, index});
    b = fold(store_, Kind::Select, {b, index});
  }
  if (sort.is_enumeration()) {
    a = clamped_to(store_, a, sort);
    b = clamped_to(store_, b, sort);
  }
  return implication(store_, conjunction(store_, ranges), equality(store_, a, b));
}

}  // namespace ltlrace
