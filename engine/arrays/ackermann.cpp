#include "engine/arrays/ackermann.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// Arrays of arrays are left as they are.
bool is_flat(Term array) { return array.sort().array_depth() == 1; }

bool is_reducible(Term term) { return term.size() > 0 && is_flat(term[0]); }

}  // namespace

AckermannReduction::AckermannReduction(TermStore& store, const std::vector<Term>& terms,
                                       const Assignment& known)
    : store_(store), groups_(subterms(terms)) {
  const auto note = [&](Term access) {
    std::vector<Term>& indices = indices_[groups_.of(access[0])];
    if (std::ranges::count(indices, access[1]) == 0) indices.push_back(access[1]);
  };
  for (const auto& [variable, select] : known) {
    reads_[select[0]].push_back({select[1], variable});
    elements_.emplace(std::pair(select[0], select[1]), variable);
    note(select);
  }
  for (const Term term : subterms(terms)) {
    if (is_array_access(term)) note(term);
  }
}

Term AckermannReduction::operator()(Term root) {
  return transform(root, memo_, [&](Term term, std::span<const Term> children) {
    if (term.is(Kind::Select) && is_reducible(term)) return read(children[0], children[1]);
    if (!term.is(Kind::Equal) || !is_reducible(term)) return refold(store_, term, children);
    // The new proposition can be true just where the equation is.
    std::vector<Term> parts{store_.fresh(Role::Variable, "equal", Sort::boolean())};
    for (Term index : indices_[groups_.of(term[0])]) {
      if (memo_.contains(index)) index = memo_.at(index);
      const Term left = read(children[0], index);
      parts.push_back(equality(store_, left, read(children[1], index)));
    }
    return conjunction(store_, parts);
  });
}

Term AckermannReduction::read(Term array, Term index) {
  using Place = std::pair<Term, Term>;
  const auto sources = [&](const Place& place) -> std::vector<Place> {
    const Term table = place.first;
    if (table.is(Kind::Ite)) return {{table[1], index}, {table[2], index}};
    return table.is(Kind::Store) ? std::vector<Place>{{table[0], index}} : std::vector<Place>();
  };
  return bottom_up(Place{array, index}, elements_, sources,
                   [&](const Place& place, const std::vector<Term>& in) {
                     const Term table = place.first;
                     if (table.is(Kind::ConstArray)) return table[0];
                     if (table.is(Kind::Ite))
                       return fold(store_, Kind::Ite, {table[0], in[0], in[1]});
                     if (!table.is(Kind::Store)) return read_variable(table, index);
                     return fold(store_, Kind::Ite, {same_index(index, table[1]), table[2], in[0]});
                   });
}

/// The element of the first earlier read at an equal index, or else a new local.
Term AckermannReduction::read_variable(Term array, Term index) {
  const Term own = store_.fresh(Role::Variable, "element", array.sort().element());
  Term element = own;
  std::vector<Read>& earlier = reads_[array];
  for (auto other = earlier.rbegin(); other != earlier.rend(); ++other)
    element = fold(store_, Kind::Ite, {same_index(index, other->index), other->element, element});
  earlier.push_back({index, own});
  return element;
}

Term AckermannReduction::same_index(Term a, Term b) {
  const Term same = equality(store_, a, b);
  if (!same.is(Kind::Equal) || !a.sort().is_numeric()) return same;
  return compare_to_zero(store_, difference_of(same), Kind::Equal);
}

}  // namespace ltlrace
