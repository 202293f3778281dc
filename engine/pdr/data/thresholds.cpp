#include "engine/pdr/data/thresholds.h"

#include <algorithm>

#include "engine/projection/cube.h"

namespace ltlrace {

Thresholds::Thresholds(const ControlGraph& graph) {
  const auto unite = [&](Term a, Term b) {
    if (!a.is(Kind::Variable) || !b.is(Kind::Variable)) return;
    const Term root = representative(a);
    if (const Term other = representative(b); other != root) parents_.emplace(other, root);
  };
  std::vector<Term> roots;
  for (const ControlEdge& edge : graph.edges) {
    std::ranges::copy(edge.command.terms(), std::back_inserter(roots));
    for (const auto& [variable, update] : edge.command.updates) unite(variable, update);
  }
  const std::vector<Term> terms = subterms(roots);
  for (Term term : terms) {
    if (term.is(Kind::Equal)) unite(term[0], term[1]);
  }
  const auto note = [&](Term variable, const Number& number) {
    std::vector<Number>& numbers = numbers_[representative(variable)];
    const auto place = std::ranges::lower_bound(numbers, number);
    if (place == numbers.end() || *place != number) numbers.insert(place, number);
  };
  for (Term term : terms) {
    if (category(term.kind()) != Category::Comparison) continue;
    if (const auto linear = LinearLiteral::of(term); linear && linear->form.addends.size() == 1) {
      const auto& [unknown, factor] = linear->form.addends[0];
      note(unknown, -linear->form.constant / factor);
    }
    for (std::size_t side = 0; side < 2 && term[0].sort().is_bits(); ++side) {
      if (term[side].is(Kind::Numeral)) note(term[1 - side], term[side].number());
    }
  }
}

Term Thresholds::representative(Term variable) {
  Term root = variable;
  while (parents_.contains(root)) root = parents_.at(root);
  while (variable != root) variable = std::exchange(parents_.at(variable), root);
  return root;
}

}  // namespace ltlrace
