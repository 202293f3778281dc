// One width holds every numeral of the system, and so every value between two of them. The bounds
// stay asserted, and unsigned orders agree with those on the natural numbers.
#include "engine/bits/bounded_integers.h"

#include <algorithm>
#include <array>
#include <bit>
#include <set>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// An invariant takes a case for each value on its way back.
constexpr std::int64_t greatest_bounded_integer = 4095;

/// The leaves that `always` bounds by numerals on both sides.
std::set<Term> bounded_leaves(TermStore& store, const TransitionSystem& system) {
  std::array<std::set<Term>, 2> on_side;
  for (Term fact : operands(conjunction(store, system.always), Kind::And)) {
    if (!fact.is(Kind::Less) && !fact.is(Kind::LessEqual)) continue;
    for (std::size_t side = 0; side < 2; ++side) {
      if (fact[side].size() == 0 && fact[1 - side].is(Kind::Numeral))
        on_side.at(side).insert(fact[side]);
    }
  }
  std::erase_if(on_side[0], [&](Term leaf) { return !on_side[1].contains(leaf); });
  return on_side[0];
}

/// The greatest Int numeral, unless some integer is more than a value that is compared.
std::optional<std::int64_t> greatest_numeral(const std::vector<Term>& terms,
                                             const std::set<Term>& bounded) {
  std::int64_t greatest = 1;
  for (Term term : terms) {
    if (term.is(Kind::IntToBv)) return std::nullopt;
    if (!term.sort().is_int() || term.is(Kind::Ite) || term.is(Kind::Next)) continue;
    if (bounded.contains(term)) continue;
    const std::int64_t value = term.is(Kind::Numeral) ? term.number().to_int64().value_or(-1) : -1;
    if (value < 0 || value > greatest_bounded_integer) return std::nullopt;
    greatest = std::max(greatest, value);
  }
  return greatest;
}

Term as_cases(TermStore& store, Term integer, Sort sort, std::int64_t greatest) {
  Term result = store.numeral(0, sort);
  for (std::int64_t value = 1; value <= greatest; ++value) {
    const Term is_value = equality(store, integer, store.numeral(value, Sort::integer()));
    result = store.make(Kind::Ite, {is_value, store.numeral(value, sort), result});
  }
  return result;
}

}  // namespace

std::optional<BackTranslation> bounded_integers_to_bits(TermStore& store,
                                                        TransitionSystem& system) {
  constexpr Theories finite{Theory::Integers, Theory::Bits};
  if (!system.features.integers || system.features.beyond(finite)) return std::nullopt;
  std::vector<Term> formulas;
  map_constraints(system, [&](Term formula) { return formulas.emplace_back(formula); });
  const std::set<Term> bounded = bounded_leaves(store, system);
  const std::optional<std::int64_t> greatest = greatest_numeral(subterms(formulas), bounded);
  if (!greatest) return std::nullopt;
  const Sort sort =
      store.bits(static_cast<std::uint32_t>(std::bit_width(static_cast<std::uint64_t>(*greatest))));
  TermMap memo;
  std::map<Symbol, Symbol> integer_of;
  for (Term leaf : bounded) {
    const Term bits = memo[leaf] = store.fresh(leaf.symbol().role(), leaf.symbol().name(), sort);
    integer_of.emplace(bits.symbol(), leaf.symbol());
    std::ranges::replace(system.outputs, leaf.symbol(), bits.symbol());
  }
  map_constraints(system, [&](Term formula) {
    return transform(formula, memo, [&](Term term, std::span<const Term> children) {
      if (term.is(Kind::Numeral) && term.sort().is_int()) return store.numeral(term.number(), sort);
      if (term.is(Kind::Less)) return fold(store, Kind::BvUlt, children);
      if (term.is(Kind::LessEqual)) return fold(store, Kind::BvUle, children);
      return refold(store, term, children);
    });
  });
  system.enumerations.clear();
  collect_variables(system);
  const auto rename = [integer_of](Witness& witness) {
    for (const auto& [bits, integer] : integer_of) {
      if (auto column = witness.variables.extract(bits))
        witness.variables.emplace(integer, std::move(column.mapped()));
      if (auto value = witness.constants.extract(bits))
        witness.constants.emplace(integer, std::move(value.mapped()));
    }
  };
  const auto restore = [&store, integer_of, greatest = *greatest](Term invariant) {
    TermMap cases;
    for (const auto& [bits, integer] : integer_of) {
      const Term leaf = store.leaf(integer);
      cases.emplace(store.leaf(bits), as_cases(store, leaf, bits.sort(), greatest));
      if (!leaf.is(Kind::Variable)) continue;
      cases.emplace(store.make(Kind::Next, {store.leaf(bits)}),
                    as_cases(store, store.make(Kind::Next, {leaf}), bits.sort(), greatest));
    }
    return substitute(store, invariant, cases);
  };
  return BackTranslation{rename, restore};
}

}  // namespace ltlrace
