#include "engine/syntax/sharing.h"

#include <algorithm>
#include <unordered_map>

#include "engine/logic/traverse.h"

namespace ltlrace::syntax {
namespace {

using UnboundVariables = std::unordered_map<Term, std::vector<Term>>;

const std::vector<Term>& unbound_variables(Term root, UnboundVariables& memo) {
  const auto done = [&](Term term) { return !term.has(Trait::Bound) || memo.contains(term); };
  post_order(root, done, [&](Term term) {
    std::vector<Term> found;
    if (term.is(Kind::Bound)) found.push_back(term);
    for (Term child : term.children()) {
      if (!child.has(Trait::Bound)) continue;
      found.insert(found.end(), memo.at(child).begin(), memo.at(child).end());
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    if (category(term.kind()) == Category::Quantifier) {
      for (Term binder : term.children().first(term.size() - 1)) std::erase(found, binder);
    }
    memo.emplace(term, std::move(found));
  });
  return memo[root];
}

}  // namespace

std::vector<SharedTerm> shared_terms(std::span<const Term> terms, std::size_t most_repeated) {
  struct Use {
    std::size_t parents = 0;
    std::size_t size = 1;
  };
  std::unordered_map<Term, Use> uses;
  uses.reserve(terms.size());
  for (Term term : terms) {
    for (Term child : term.children()) ++uses[child].parents;
  }
  std::vector<SharedTerm> shared;
  UnboundVariables unbound;
  for (Term term : terms) {
    Use& use = uses[term];
    if (category(term.kind()) == Category::Quantifier) use.size += small_term_nodes;
    for (Term child : term.children()) use.size += uses.at(child).size;
    if (use.parents < 2 || use.size <= most_repeated) continue;
    shared.push_back({term, unbound_variables(term, unbound)});
    use.size = 1;
  }
  return shared;
}

}  // namespace ltlrace::syntax
