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
  for (Term term : terms) {
    const auto linear = term.is(Kind::Not) ? std::nullopt : LinearLiteral::of(term);
    if (!linear || linear->form.addends.size() != 1) continue;
    const auto& [unknown, factor] = linear->form.addends[0];
    std::vector<Number>& numbers = numbers_[representative(unknown)];
    const Number number = -linear->form.constant / factor;
    if (const auto place = std::ranges::lower_bound(numbers, number);
        place == numbers.end() || *place != number)
      numbers.insert(place, number);
  }
}

Term Thresholds::representative(Term variable) {
  Term root = variable;
  while (parents_.contains(root)) root = parents_.at(root);
  while (variable != root) variable = std::exchange(parents_.at(variable), root);
  return root;
}

}  // namespace ltlrace
