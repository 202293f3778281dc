#include "engine/logic/partial_evaluation.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {

Term PartialEvaluator::operator()(Term root) {
  std::vector<Frame> stack{{root}};
  while (!stack.empty()) {
    Frame& top = stack.back();
    const Term term = top.term;
    if (top.next == 0 && memo_.contains(term)) {
      stack.pop_back();
    } else if (const Term operand = deciding_operand(top)) {
      if (const auto found = memo_.find(operand); found != memo_.end()) {
        memo_.emplace(term, Term(found->second));
        stack.pop_back();
      } else {
        stack.push_back({operand});
      }
    } else if (top.next < term.size() && !term.is(Kind::Next)) {
      stack.push_back({term[top.next++]});
    } else {
      memo_.emplace(term, combine(term));
      stack.pop_back();
    }
  }
  return memo_.at(root);
}

Term PartialEvaluator::deciding_operand(const Frame& frame) {
  const Term term = frame.term;
  if (term.is(Kind::Ite) && frame.next == 1) {
    const Term condition = memo_.at(term[0]);
    return is_value(condition) ? term[condition.is(Kind::True) ? 1 : 2] : Term();
  }
  if ((!term.is(Kind::And) && !term.is(Kind::Or)) || frame.next == 0) return {};
  const Term latest = term[frame.next - 1];
  return memo_.at(latest) == store_.boolean(term.is(Kind::Or)) ? latest : Term();
}

Term PartialEvaluator::combine(Term term) {
  if (term.is(Kind::Variable) && other_leaf_) return other_leaf_(term);
  if (term.is(Kind::Next)) return term;
  children_.clear();
  for (Term child : term.children()) children_.push_back(memo_.at(child));
  if (std::ranges::equal(children_, term.children())) return term;
  if (term.is(Kind::Not)) return pushed_negation(store_, children_[0], negations_);
  return refold(store_, term, children_);
}

Term pushed_negation(TermStore& store, Term formula, TermMap& memo) {
  const auto done = [&](Term term) {
    if (!term.is(Kind::And) && !term.is(Kind::Or)) memo.try_emplace(term, negation(store, term));
    return memo.contains(term);
  };
  post_order(formula, done, [&](Term term) {
    std::vector<Term> parts;
    for (Term child : term.children()) parts.push_back(memo.at(child));
    memo.emplace(term, fold(store, term.is(Kind::And) ? Kind::Or : Kind::And, parts));
  });
  return memo.at(formula);
}

}  // namespace ltlrace
