#include "engine/logic/partial_evaluation.h"

#include <algorithm>
#include <bit>

#include "engine/logic/simplify.h"

namespace ltlrace {

PartialEvaluator::PartialEvaluator(TermStore& store, const TermMap& values,
                                   std::function<Term(Term)> other_leaf)
    : store_(store),
      memo_(std::bit_ceil(4 * values.size() + 16)),
      other_leaf_(std::move(other_leaf)) {
  for (const auto& [term, value] : values) remember(term, value);
}

std::size_t PartialEvaluator::slot(Term term) const {
  const std::size_t mask = memo_.size() - 1;
  std::size_t place = (term.id() * std::uint64_t{0x9e3779b97f4a7c15} >> 32U) & mask;
  while (memo_[place].first && memo_[place].first != term) place = (place + 1) & mask;
  return place;
}

void PartialEvaluator::remember(Term term, Term value) {
  if (2 * ++size_ > memo_.size()) {
    for (const auto& entry : std::exchange(memo_, decltype(memo_)(4 * memo_.size()))) {
      if (entry.first) memo_[slot(entry.first)] = entry;
    }
  }
  memo_[slot(term)] = {term, value};
}

Term PartialEvaluator::operator()(Term root) {
  std::vector<Frame> stack{{root}};
  while (!stack.empty()) {
    Frame& top = stack.back();
    const Term term = top.term;
    if (top.next == 0 && known(term)) {
      stack.pop_back();
    } else if (const Term operand = deciding_operand(top)) {
      if (const Term found = known(operand)) {
        remember(term, found);
        stack.pop_back();
      } else {
        stack.push_back({operand});
      }
    } else if (top.next < term.size() && !term.is(Kind::Next)) {
      if (const Term child = term[top.next++]; !known(child)) stack.push_back({child});
    } else {
      remember(term, combine(term));
      stack.pop_back();
    }
  }
  return known(root);
}

Term PartialEvaluator::deciding_operand(const Frame& frame) {
  const Term term = frame.term;
  if (term.is(Kind::Ite) && frame.next == 1) {
    const Term condition = known(term[0]);
    return is_value(condition) ? term[condition.is(Kind::True) ? 1 : 2] : Term();
  }
  if ((!term.is(Kind::And) && !term.is(Kind::Or)) || frame.next == 0) return {};
  const Term latest = term[frame.next - 1];
  return known(latest) == store_.boolean(term.is(Kind::Or)) ? latest : Term();
}

Term PartialEvaluator::combine(Term term) {
  if (term.is(Kind::Variable) && other_leaf_) return other_leaf_(term);
  if (term.is(Kind::Next)) return term;
  children_.clear();
  for (Term child : term.children()) children_.push_back(known(child));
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
