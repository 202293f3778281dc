#include "engine/abstraction/instances.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_instances = 64;  // Of one quantifier.
constexpr int deepest_nesting = 3;

class Instances {
 public:
  Instances(TermStore& store, Term formula) : store_(store) {
    for (Term term : subterms(formula)) {
      if (is_array_access(term) && !term[1].has(Trait::Bound))
        indices_[term[1].sort()].insert(term[1]);
      if (!term.is(Kind::Apply) || term.has(Trait::Bound)) continue;
      for (std::size_t i = 0; i < term.size(); ++i) arguments_[{term.symbol(), i}].insert(term[i]);
    }
  }

  Term replace(Term formula) {
    const auto done = [&](Term term) {
      if (memo_.contains(term)) return true;
      if (term.is(Kind::And) || term.is(Kind::Or)) return false;
      const bool wanted = term.is(Kind::Forall) && quantifies_over_functions(term);
      memo_.emplace(term, wanted ? instances(term) : term);
      return true;
    };
    post_order(formula, done, [&](Term term) { substitute(store_, term, memo_); });
    return memo_.at(formula);
  }

 private:
  Term instances(Term forall) {
    std::vector<Term> bodies{forall.children().back()};
    for (Term bound : forall.children().first(forall.size() - 1)) {
      const std::set<Term> values = candidates(forall, bound);
      std::vector<Term> filled;
      for (Term body : bodies) {
        for (Term value : values) {
          TermMap memo{{bound, value}};
          if (filled.size() < most_instances) filled.push_back(substitute(store_, body, memo));
        }
      }
      bodies = std::move(filled);
    }
    return conjunction(store_, bodies);
  }

  /// The ground terms that stand where the variable does. Failing those, any one value.
  std::set<Term> candidates(Term forall, Term bound) {
    std::set<Term> found;
    for (Term term : subterms(forall)) {
      // Arrays are made from each other, so the indices of any may matter.
      if (is_array_access(term) && term[1].has(Trait::Bound) && term[1].sort() == bound.sort())
        found.insert(indices_[bound.sort()].begin(), indices_[bound.sort()].end());
      for (std::size_t i = 0; term.is(Kind::Apply) && i < term.size(); ++i) {
        if (!term[i].has(Trait::Bound) || term[i].sort() != bound.sort()) continue;
        const std::set<Term>& there = arguments_[{term.symbol(), i}];
        found.insert(there.begin(), there.end());
      }
    }
    if (found.empty()) found.insert(store_.fresh(Role::Constant, "any", bound.sort()));
    return found;
  }

  TermStore& store_;
  TermMap memo_;
  std::map<std::pair<Symbol, std::size_t>, std::set<Term>> arguments_;
  std::map<Sort, std::set<Term>> indices_;
};

}  // namespace

bool quantifies_over_functions(Term formula) {
  if (!formula.has(Trait::Bound)) return false;
  return std::ranges::any_of(subterms(formula), [](Term term) {
    return (term.is(Kind::Apply) || is_array_access(term)) && term.has(Trait::Bound);
  });
}

Term instantiate(TermStore& store, Term formula) {
  for (int round = 0; round < deepest_nesting && quantifies_over_functions(formula); ++round) {
    formula = Instances(store, formula).replace(formula);
  }
  return formula;
}

std::optional<TransitionSystem> instantiate(TermStore& store, TransitionSystem system) {
  const Term original = transition_relation(store, system);
  // Their instances may be at variables, and must still hold in every state.
  for (Term fact : rigid_facts(system)) system.always.push_back(fact);
  Term transition = original;
  for (int round = 0; round < deepest_nesting && quantifies_over_functions(transition); ++round) {
    Instances instances(store, transition);
    transition = instances.replace(transition);
    map_constraints(system, [&](Term formula) { return instances.replace(formula); });
  }
  return transition == original ? std::nullopt : std::optional(std::move(system));
}

}  // namespace ltlrace
