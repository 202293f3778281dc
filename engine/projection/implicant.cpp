#include "engine/projection/implicant.h"

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// The operand that settles an And or Or. A proposition constrains less than a comparison does.
Term settling_operand(Term junction, PartialEvaluator& evaluate) {
  Term found;
  for (Term operand : junction.children()) {
    if (evaluate(operand) != evaluate(junction)) continue;
    const Term atom = operand.is(Kind::Not) ? operand[0] : operand;
    if (atom.is(Kind::Variable) || atom.is(Kind::Next)) return operand;
    if (!found) found = operand;
  }
  return found;
}

/// The comparison if it holds, and else one that holds and contradicts it.
Term true_comparison(TermStore& store, Term comparison, PartialEvaluator& evaluate) {
  if (evaluate(comparison).is(Kind::True)) return comparison;
  if (comparison.is(Kind::Less)) return store.make(Kind::LessEqual, {comparison[1], comparison[0]});
  if (comparison.is(Kind::LessEqual)) return store.make(Kind::Less, {comparison[1], comparison[0]});
  return negation(store, comparison);
}

}  // namespace

Term convex_literal(TermStore& store, Term literal, PartialEvaluator& evaluate) {
  if (!literal.is(Kind::Not) || !literal[0].is(Kind::Equal) || !literal[0][0].sort().is_numeric())
    return literal;
  const Term equation = literal[0];
  const Term less = store.make(Kind::Less, {equation[0], equation[1]});
  return evaluate(less).is(Kind::True) ? less : store.make(Kind::Less, {equation[1], equation[0]});
}

std::vector<Term> implicant(TermStore& store, std::vector<Term> terms, const TermMap& values) {
  PartialEvaluator evaluate(store, values);
  std::vector<Term> literals = implicant(store, std::move(terms), evaluate);
  for (Term& literal : literals) literal = convex_literal(store, literal, evaluate);
  return literals;
}

std::vector<Term> implicant(TermStore& store, std::vector<Term> terms, PartialEvaluator& evaluate) {
  std::vector<Term> stack = std::move(terms);
  std::unordered_set<Term> seen;
  std::vector<Term> literals;
  while (!stack.empty()) {
    const Term term = stack.back();
    stack.pop_back();
    if (is_value(term) || !seen.insert(term).second) continue;
    if (term.is(Kind::Variable) || term.is(Kind::Next)) {
      if (term.sort().is_bool())
        literals.push_back(evaluate(term).is(Kind::True) ? term : negation(store, term));
    } else if (term.is(Kind::Ite)) {
      stack.insert(stack.end(), {term[0], term[evaluate(term[0]).is(Kind::True) ? 1 : 2]});
    } else if ((term.is(Kind::And) || term.is(Kind::Or)) &&
               evaluate(term) == store.boolean(term.is(Kind::Or))) {
      stack.push_back(settling_operand(term, evaluate));
    } else {
      if (category(term.kind()) == Category::Comparison)
        literals.push_back(true_comparison(store, term, evaluate));
      stack.insert(stack.end(), term.children().begin(), term.children().end());
    }
  }
  return literals;
}

}  // namespace ltlrace
