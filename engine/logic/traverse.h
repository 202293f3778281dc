// Walks over the term DAG with an explicit stack, so that no depth overflows the call stack.
#pragma once

#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace {

/// Calls `visit` on each term below `root` that is not `done`, children first, left to right.
/// `visit(t)` must make `done(t)` true. The walk does not look inside a term that is done.
template <class Done, class Visit>
void post_order(Term root, Done&& done, Visit&& visit) {
  if (done(root)) return;
  std::vector<std::pair<Term, std::size_t>> stack;
  stack.reserve(16);
  stack.emplace_back(root, 0);
  while (!stack.empty()) {
    const Term term = stack.back().first;
    if (stack.back().second < term.size()) {
      const Term child = term[stack.back().second++];
      if (!done(child)) stack.emplace_back(child, 0);
    } else {
      stack.pop_back();
      visit(term);
    }
  }
}

/// The distinct subterms of the roots, children first.
inline std::vector<Term> subterms(std::span<const Term> roots) {
  std::vector<Term> order;
  std::unordered_set<Term> seen;
  for (Term root : roots) {
    post_order(
        root, [&](Term term) { return seen.contains(term); },
        [&](Term term) {
          seen.insert(term);
          order.push_back(term);
        });
  }
  return order;
}
inline std::vector<Term> subterms(Term root) { return subterms(std::span(&root, 1)); }

using TermMap = std::unordered_map<Term, Term>;

/// Maps `root` bottom-up. `map(term, mapped children)` runs once for each subterm that `memo` does
/// not hold, so entries put there beforehand act as a substitution.
template <class Map>
Term transform(Term root, TermMap& memo, Map&& map) {
  std::vector<Term> children;
  post_order(
      root, [&](Term term) { return memo.contains(term); },
      [&](Term term) {
        children.clear();
        for (Term child : term.children()) children.push_back(memo.at(child));
        memo.emplace(term, map(term, std::span<const Term>(children)));
      });
  return memo.at(root);
}

/// The same for keys that are more than a term, such as a term in a given state. `operands(key)`
/// gives the keys that one needs, and `combine(key, their values)` runs once for each that `memo`
/// lacks.
template <class Key, class Memo, class Operands, class Combine>
const typename Memo::mapped_type& bottom_up(const Key& root, Memo& memo, Operands&& operands,
                                            Combine&& combine) {
  std::vector<typename Memo::mapped_type> values;
  for (std::vector<Key> stack{root}; !stack.empty();) {
    const Key key = stack.back();
    const std::size_t height = stack.size();
    if (!memo.contains(key)) {
      values.clear();
      for (const Key& operand : operands(key)) {
        const auto found = memo.find(operand);
        found == memo.end() ? stack.push_back(operand) : values.push_back(found->second);
      }
      if (stack.size() > height) continue;
      memo.emplace(key, combine(key, values));
    }
    stack.pop_back();
  }
  return memo.at(root);
}

/// A value for each term, in an array indexed by id: faster than a hash map where most terms of
/// the store get one. A reference into it lasts until the next access to a newer term.
template <class T>
class TermTable {
 public:
  T& operator[](Term term) {
    if (term.id() >= values_.size()) values_.resize(term.id() + values_.size() / 4 + 64);
    return values_[term.id()];
  }
  void clear() { values_.clear(); }

 private:
  std::vector<T> values_;
};

}  // namespace ltlrace
