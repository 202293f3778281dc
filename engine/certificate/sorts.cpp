#include "engine/certificate/sorts.h"

#include <fmt/format.h>

#include "engine/certificate/connectives.h"

namespace ltlrace::certificate {

SortEncoding::SortEncoding(const Problem& problem) : store_(*problem.store) {
  const auto note_padding = [&](Sort sort) {
    bool padded = false;
    for (; sort.is_array(); sort = sort.element()) padded |= sort.index().is_enumeration();
    if (!padded || !sort.is_uninterpreted() || paddings_.contains(sort)) return;
    const std::string name = fmt::format("padding.{}", paddings_.size() + 1);
    symbols_.push_back((paddings_[sort] = store_.fresh(Role::Constant, name, sort)).symbol());
  };
  for (Symbol symbol : problem.symbols) note_padding(symbol.sort());
  for (Term term : subterms(problem.formula)) {
    const Sort sort = term.sort();
    note_padding(sort);
    if (!term.is(Kind::ConstArray) || constant_arrays_.contains(sort)) continue;
    // SMT-LIB's `const` would fill the padding too, and Z3 takes a declared sort for infinite.
    if (!sort.index().is_enumeration() && !sort.index().is_uninterpreted()) continue;
    const std::string name = fmt::format("constant.{}", constant_arrays_.size() + 1);
    const Sort table = encoded(sort);
    symbols_.push_back(store_.declare(Role::Function, name, table, {table.element()}));
    constant_arrays_.emplace(sort, symbols_.back());
  }
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
Sort SortEncoding::encoded(Sort sort) {
  if (!sort.is_array()) return sort.is_enumeration() ? Sort::integer() : sort;
  const Sort index = encoded(sort.index());
  return store_.array(index, encoded(sort.element()));
}

Term SortEncoding::is_position(Term value, Sort sort) {
  if (!sort.is_enumeration()) return store_.boolean(true);
  const auto integer = [&](std::int64_t number) { return store_.numeral(number, Sort::integer()); };
  return all(store_, {store_.make(Kind::LessEqual, {integer(0), value}),
                      store_.make(Kind::Less, {value, integer(std::ssize(sort.values()))})});
}

/// For an array, at new bound indices, which are added to `bound`.
Term SortEncoding::is_padding(Term value, std::vector<Term>& bound) {
  while (value.sort().is_array()) {
    bound.push_back(store_.fresh(Role::Bound, "index", value.sort().index()));
    value = store_.make(Kind::Select, {value, bound.back()});
  }
  const Sort sort = value.sort();
  return equality(store_, value,
                  sort.is_uninterpreted() ? paddings_.at(sort) : value_term(store_, 0, sort));
}

Term SortEncoding::in_range(Term value, Sort sort) {
  if (!sort.is_array() || !sort.mentions(SortKind::Enumeration)) return is_position(value, sort);
  std::vector<Term> quantifier;
  std::vector<Term> positions;
  for (; sort.is_array(); sort = sort.element()) {
    quantifier.push_back(store_.fresh(Role::Bound, "index", value.sort().index()));
    positions.push_back(is_position(quantifier.back(), sort.index()));
    value = store_.make(Kind::Select, {value, quantifier.back()});
  }
  std::vector<Term> parts{is_position(value, sort)};
  if (const Term inside = all(store_, positions); !inside.is(Kind::True))
    parts.push_back(any(store_, {inside, is_padding(value, quantifier)}));
  quantifier.push_back(all(store_, parts));
  return store_.make(Kind::Forall, quantifier);
}

Term SortEncoding::constant_array(Sort sort, Term element) {
  const auto function = constant_arrays_.find(sort);
  return function == constant_arrays_.end()
             ? store_.indexed(Kind::ConstArray, encoded(sort), element)
             : store_.apply(function->second, {&element, 1});
}

/// The function gives the padded array for any element, also for one that an invariant makes up
/// outside its sort. So nothing is said of the elements' range.
Term SortEncoding::definition(Term term) {
  for (const auto& [sort, function] : constant_arrays_) {
    if (term.symbol() != function || term.has(Trait::Bound)) continue;
    const Term index = store_.fresh(Role::Bound, "index", term.sort().index());
    const Term inside = is_position(index, sort.index());
    std::vector<Term> quantifier{index};
    const Term entry = store_.make(Kind::Select, {term, index});
    std::vector<Term> parts{implies(store_, inside, equality(store_, entry, term[0]))};
    if (!inside.is(Kind::True))
      parts.push_back(any(store_, {inside, is_padding(entry, quantifier)}));
    quantifier.push_back(all(store_, parts));
    return store_.make(Kind::Forall, quantifier);
  }
  return store_.boolean(true);
}

}  // namespace ltlrace::certificate
